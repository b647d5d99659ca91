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
    type: node
    if: has_root
    doc: The top folder.
  has_root:
    value: ofs_root != 0
    doc: False for a null pointer.
types:
  node:
    doc: A folder.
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
        doc: Bytes of unknown meaning.
      - id: listing_type
        type: u4
        enum: listing_type
        valid:
          in-enum: true
        doc: The magic of the listing, which tells its form.
      - id: listing
        type:
          switch-on: listing_type
          cases:
            listing_type::slot_list: slot_list
            listing_type::table: table
        doc: What the folder holds.
    instances:
      metadata:
        pos: ofs_metadata.as<s8>
        type: data_block
        if: has_metadata
        doc: Its joined chunks are described by `alpinequest_ldk_folder.ksy`.
      has_metadata:
        value: ofs_metadata != 0
        doc: False for a null pointer.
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
        doc: The files.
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
        if: first_word == 0x00025555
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
        doc: The files.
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
        type: node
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
        doc: Bytes in this piece and all that follow it.
      - id: len_chunk
        type: s8
        valid:
          min: 0
          max: _io.size - _io.pos
        doc: Bytes held in this block.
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
        doc: Bytes held in this block.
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
