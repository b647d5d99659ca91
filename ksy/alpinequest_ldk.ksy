meta:
  id: alpinequest_ldk
  title: AlpineQuest landmark archive
  application:
    - AlpineQuest
    - All-In-One OfflineMaps
  file-extension: ldk
  license: MIT
  ks-version: '0.11'
  endian: be
doc: |
  A user's whole collection: a tree of folders whose items are landmark files.
  Blocks lie anywhere and are linked by offsets from the start of the file. In
  a damaged archive the links can form a cycle, so a reader that follows them
  must remember where it has been.

  The layout was read in three other implementations. No archive was at hand,
  and no format document covers it.
doc-ref: Independent readers of AlpineQuest archives
seq:
  - id: magic
    contents: 'LDK:'
  - id: version
    type: s4
    valid: 1
    doc: Revision of the layout. No other is known, so any other is refused.
  - id: ofs_root
    type: u8
    valid:
      expr: _ >= 0 and _ < _io.size.as<u8>
    doc: Offset of the top folder, 0 for none.
  - id: reserved
    size: 32
    doc: Bytes of unknown meaning.
instances:
  root:
    pos: ofs_root.as<s8>
    type: node(ofs_root)
    if: has_root
    doc: The top folder.
  has_root:
    value: ofs_root != 0
    doc: False for a null pointer.
types:
  node:
    doc: A folder.
    params:
      - id: ofs_self
        type: u8
        doc: Offset of this block, for the look-ahead.
    seq:
      - id: magic
        contents: [0x00, 0x01, 0x55, 0x55]
      - id: flags
        type: s4
        doc: Bits of unknown meaning.
      - id: ofs_metadata
        type: u8
        valid:
          expr: _ >= 0 and _ < _io.size.as<u8>
        doc: Offset of the description, 0 for none.
      - id: reserved
        size: 8
        doc: |
          Two implementations take these bytes for the offset of the listing
          (read). See `ofs_linked_listing`.
      - id: listing_type
        type: u4
        enum: listing_type
        valid:
          in-enum: true
        if: not has_linked_listing
        doc: The magic of the listing, which tells its form.
      - id: listing
        type:
          switch-on: listing_type
          cases:
            listing_type::slot_list: slot_list
            listing_type::table: table
        if: not has_linked_listing
        doc: What the folder holds.
    instances:
      ofs_linked_listing:
        pos: (ofs_self + 16).as<s8>
        type: u8
        doc: The bytes of `reserved`, as a number.
      has_linked_word:
        value: >-
          ofs_linked_listing > 0 and ofs_linked_listing < 2147483647
          and ofs_linked_listing != ofs_self + 24
          and ofs_linked_listing + 4 <= _io.size.as<u8>
        doc: True if that is a place in the file other than the one that comes next.
      linked_word:
        pos: ofs_linked_listing.as<s8>
        type: u4
        if: has_linked_word
        doc: Look-ahead at what lies there.
      has_linked_listing:
        value: has_linked_word and (linked_word == 0x00025555 or linked_word == 0x00045555)
        doc: |
          The pointer is followed where it leads to a listing. Otherwise the
          listing is the one that comes next (decided).
      linked_listing:
        pos: ofs_linked_listing.as<s8>
        type: listing_block
        if: has_linked_listing
        doc: What the folder holds, where that lies apart from it.
      metadata:
        pos: ofs_metadata.as<s8>
        type: data_block
        if: has_metadata
        doc: Its joined chunks are described by `alpinequest_ldk_folder.ksy`.
      has_metadata:
        value: ofs_metadata != 0
        doc: False for a null pointer.
  listing_block:
    doc: A listing that lies apart from its folder.
    seq:
      - id: listing_type
        type: u4
        enum: listing_type
        doc: The magic of the listing, which tells its form.
      - id: listing
        type:
          switch-on: listing_type
          cases:
            listing_type::slot_list: slot_list
            listing_type::table: table
        doc: What the folder holds.
  slot_list:
    doc: A listing with room to grow, which can go on elsewhere.
    seq:
      - id: num_slots
        type: s4
        valid:
          min: 0
          max: ((_io.size - _io.pos) / 12).as<s4>
        doc: Room for entries, used or not.
      - id: num_children
        type: s4
        valid:
          min: 0
          max: num_slots
        doc: How many subfolders are listed here.
      - id: num_items
        type: s4
        valid:
          min: 0
          max: num_slots - num_children
        doc: How many files are listed here.
      - id: ofs_further
        type: u8
        valid:
          expr: _ >= 0 and _ < _io.size.as<u8>
        doc: Offset of the next part of the listing, 0 for none.
      - id: children
        type: child_entry
        repeat: expr
        repeat-expr: num_children
        doc: The subfolders.
      - id: empty_slots
        size: (num_slots - num_children - num_items) * 12
        doc: Unused room, 12 bytes a slot.
      - id: items
        type: item_entry
        repeat: expr
        repeat-expr: num_items
        doc: The files. They fill the slots from the last, so the first file comes last (read).
    instances:
      further:
        pos: ofs_further.as<s8>
        type: further_list(ofs_further)
        if: has_further
        doc: The next part of the listing.
      has_further:
        value: ofs_further != 0
        doc: False for a null pointer.
  further_list:
    doc: A continued listing.
    params:
      - id: ofs_self
        type: u8
        doc: Offset of this block, for the look-ahead.
    seq:
      - id: listing_type
        type: u4
        enum: listing_type
        if: has_listing_type
        doc: |
          The implementations disagree on whether the magic is repeated here, so
          both forms are accepted (decided).
      - id: listing
        type: slot_list
        doc: More of what the folder holds.
    instances:
      first_word:
        pos: ofs_self.as<s8>
        type: u4
        doc: Look-ahead at either the magic or the number of slots.
      has_listing_type:
        value: first_word == 0x00025555
        doc: False if the magic is left out; `listing_type` then has no value.
  table:
    doc: A listing of fixed size.
    seq:
      - id: num_children
        type: s4
        valid:
          min: 0
          max: ((_io.size - _io.pos) / 12).as<s4>
        doc: How many subfolders are listed here.
      - id: num_items
        type: s4
        valid:
          min: 0
          max: ((_io.size - _io.pos) / 12).as<s4>
        doc: How many files are listed here.
      - id: children
        type: child_entry
        repeat: expr
        repeat-expr: num_children
        doc: The subfolders.
      - id: items
        type: item_entry
        repeat: expr
        repeat-expr: num_items
        doc: The files. The implementations disagree on their order, so it is kept (decided).
  child_entry:
    doc: A link to a subfolder.
    seq:
      - id: ofs_node
        type: u8
        valid:
          expr: _ >= 0 and _ < _io.size.as<u8>
        doc: Offset of the subfolder, 0 for none.
      - id: uid
        type: s4
        doc: A number that the app gives the entry.
    instances:
      node:
        pos: ofs_node.as<s8>
        type: node(ofs_node)
        if: has_node
        doc: The subfolder.
      has_node:
        value: ofs_node != 0
        doc: False for a null pointer.
  item_entry:
    doc: A link to a file.
    seq:
      - id: ofs_data
        type: u8
        valid:
          expr: _ >= 0 and _ < _io.size.as<u8>
        doc: Offset of the first piece, 0 for none.
      - id: uid
        type: s4
        doc: A number that the app gives the entry.
    instances:
      data:
        pos: ofs_data.as<s8>
        type: data_block
        if: has_data
        doc: |
          Its joined chunks are a type byte (0x65 `.wpt`, 0x66 `.set`, 0x67
          `.rte`, 0x68 `.trk`, 0x69 `.are`) and a whole landmark file, current
          or older. Skip other types.
      has_data:
        value: ofs_data != 0
        doc: False for a null pointer.
  data_block:
    doc: The first piece of some content.
    seq:
      - id: magic
        contents: [0x00, 0x10, 0x55, 0x55]
      - id: flags
        type: s4
        doc: Bits of unknown meaning.
      - id: len_total
        type: s8
        doc: |
          Bytes of content in this piece and all that follow it. Whatever the
          chunks hold beyond that is spare room (read).
      - id: len_chunk
        type: s8
        valid:
          min: 0
          max: _io.size - _io.pos
        doc: Bytes that this block has room for.
      - id: ofs_more
        type: u8
        valid:
          expr: _ >= 0 and _ < _io.size.as<u8>
        doc: Offset of the next piece, 0 for none.
      - id: chunk
        size: len_chunk
        doc: This block's share of the content.
    instances:
      more:
        pos: ofs_more.as<s8>
        type: more_block
        if: has_more
        doc: The next piece.
      has_more:
        value: ofs_more != 0
        doc: False for a null pointer.
  more_block:
    doc: A further piece of some content.
    seq:
      - id: magic
        contents: [0x00, 0x20, 0x55, 0x55]
      - id: len_chunk
        type: s8
        valid:
          min: 0
          max: _io.size - _io.pos
        doc: Bytes that this block has room for.
      - id: ofs_more
        type: u8
        valid:
          expr: _ >= 0 and _ < _io.size.as<u8>
        doc: Offset of the next piece, 0 for none.
      - id: chunk
        size: len_chunk
        doc: This block's share of the content.
    instances:
      more:
        pos: ofs_more.as<s8>
        type: more_block
        if: has_more
        doc: The next piece.
      has_more:
        value: ofs_more != 0
        doc: False for a null pointer.
enums:
  listing_type:
    0x00025555: slot_list
    0x00045555: table
