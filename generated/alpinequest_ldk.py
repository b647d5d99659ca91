# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO
from enum import IntEnum


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class AlpinequestLdk(KaitaiStruct):
    """A user's whole collection: a tree of folders whose items are landmark files.
    Blocks lie anywhere and are linked by offsets from the start of the file. In
    a damaged archive the links can form a cycle, so a reader that follows them
    must remember where it has been.
    
    The layout was read in three other implementations. No archive was at hand,
    and no format document covers it.
    
    .. seealso::
       Independent readers of AlpineQuest archives
    """

    class ListingType(IntEnum):
        slot_list = 152917
        table = 283989
    def __init__(self, _io, _parent=None, _root=None):
        super(AlpinequestLdk, self).__init__(_io)
        self._parent = _parent
        self._root = _root or self
        self._read()

    def _read(self):
        self.magic = self._io.read_bytes(4)
        if not self.magic == b"\x4C\x44\x4B\x3A":
            raise kaitaistruct.ValidationNotEqualError(b"\x4C\x44\x4B\x3A", self.magic, self._io, u"/seq/0")
        self.version = self._io.read_s4be()
        if not self.version == 1:
            raise kaitaistruct.ValidationNotEqualError(1, self.version, self._io, u"/seq/1")
        self.ofs_root = self._io.read_u8be()
        _ = self.ofs_root
        if not  ((_ >= 0) and (_ < self._io.size())) :
            raise kaitaistruct.ValidationExprError(self.ofs_root, self._io, u"/seq/2")
        self.reserved = self._io.read_bytes(32)


    def _fetch_instances(self):
        pass
        _ = self.root
        if hasattr(self, '_m_root'):
            pass
            self._m_root._fetch_instances()


    class ChildEntry(KaitaiStruct):
        """A link to a subfolder."""
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLdk.ChildEntry, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.ofs_node = self._io.read_u8be()
            _ = self.ofs_node
            if not  ((_ >= 0) and (_ < self._io.size())) :
                raise kaitaistruct.ValidationExprError(self.ofs_node, self._io, u"/types/child_entry/seq/0")
            self.uid = self._io.read_s4be()


        def _fetch_instances(self):
            pass
            _ = self.node
            if hasattr(self, '_m_node'):
                pass
                self._m_node._fetch_instances()


        @property
        def has_node(self):
            """False for a null pointer."""
            if hasattr(self, '_m_has_node'):
                return self._m_has_node

            self._m_has_node = self.ofs_node != 0
            return getattr(self, '_m_has_node', None)

        @property
        def node(self):
            """The subfolder."""
            if hasattr(self, '_m_node'):
                return self._m_node

            if self.has_node:
                pass
                _pos = self._io.pos()
                self._io.seek(self.ofs_node)
                self._m_node = AlpinequestLdk.Node(self.ofs_node, self._io, self, self._root)
                self._io.seek(_pos)

            return getattr(self, '_m_node', None)


    class DataBlock(KaitaiStruct):
        """The first piece of some content."""
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLdk.DataBlock, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.magic = self._io.read_bytes(4)
            if not self.magic == b"\x00\x10\x55\x55":
                raise kaitaistruct.ValidationNotEqualError(b"\x00\x10\x55\x55", self.magic, self._io, u"/types/data_block/seq/0")
            self.flags = self._io.read_s4be()
            self.len_total = self._io.read_s8be()
            self.len_chunk = self._io.read_s8be()
            if not self.len_chunk >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.len_chunk, self._io, u"/types/data_block/seq/3")
            if not self.len_chunk <= self._io.size() - self._io.pos():
                raise kaitaistruct.ValidationGreaterThanError(self._io.size() - self._io.pos(), self.len_chunk, self._io, u"/types/data_block/seq/3")
            self.ofs_more = self._io.read_u8be()
            _ = self.ofs_more
            if not  ((_ >= 0) and (_ < self._io.size())) :
                raise kaitaistruct.ValidationExprError(self.ofs_more, self._io, u"/types/data_block/seq/4")
            self.chunk = self._io.read_bytes(self.len_chunk)


        def _fetch_instances(self):
            pass
            _ = self.more
            if hasattr(self, '_m_more'):
                pass
                self._m_more._fetch_instances()


        @property
        def has_more(self):
            """False for a null pointer."""
            if hasattr(self, '_m_has_more'):
                return self._m_has_more

            self._m_has_more = self.ofs_more != 0
            return getattr(self, '_m_has_more', None)

        @property
        def more(self):
            """The next piece."""
            if hasattr(self, '_m_more'):
                return self._m_more

            if self.has_more:
                pass
                _pos = self._io.pos()
                self._io.seek(self.ofs_more)
                self._m_more = AlpinequestLdk.MoreBlock(self._io, self, self._root)
                self._io.seek(_pos)

            return getattr(self, '_m_more', None)


    class FurtherList(KaitaiStruct):
        """A continued listing."""
        def __init__(self, ofs_self, _io, _parent=None, _root=None):
            super(AlpinequestLdk.FurtherList, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self.ofs_self = ofs_self
            self._read()

        def _read(self):
            if self.has_listing_type:
                pass
                self.listing_type = KaitaiStream.resolve_enum(AlpinequestLdk.ListingType, self._io.read_u4be())

            self.listing = AlpinequestLdk.SlotList(self._io, self, self._root)


        def _fetch_instances(self):
            pass
            if self.has_listing_type:
                pass

            self.listing._fetch_instances()
            _ = self.first_word
            if hasattr(self, '_m_first_word'):
                pass


        @property
        def first_word(self):
            """Look-ahead at either the magic or the number of slots."""
            if hasattr(self, '_m_first_word'):
                return self._m_first_word

            _pos = self._io.pos()
            self._io.seek(self.ofs_self)
            self._m_first_word = self._io.read_u4be()
            self._io.seek(_pos)
            return getattr(self, '_m_first_word', None)

        @property
        def has_listing_type(self):
            """False if the magic is left out; `listing_type` then has no value."""
            if hasattr(self, '_m_has_listing_type'):
                return self._m_has_listing_type

            self._m_has_listing_type = self.first_word == 152917
            return getattr(self, '_m_has_listing_type', None)


    class ItemEntry(KaitaiStruct):
        """A link to a file."""
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLdk.ItemEntry, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.ofs_data = self._io.read_u8be()
            _ = self.ofs_data
            if not  ((_ >= 0) and (_ < self._io.size())) :
                raise kaitaistruct.ValidationExprError(self.ofs_data, self._io, u"/types/item_entry/seq/0")
            self.uid = self._io.read_s4be()


        def _fetch_instances(self):
            pass
            _ = self.data
            if hasattr(self, '_m_data'):
                pass
                self._m_data._fetch_instances()


        @property
        def data(self):
            """Its joined chunks are a type byte (0x65 `.wpt`, 0x66 `.set`, 0x67
            `.rte`, 0x68 `.trk`, 0x69 `.are`) and a whole landmark file, current
            or older. Skip other types.
            """
            if hasattr(self, '_m_data'):
                return self._m_data

            if self.has_data:
                pass
                _pos = self._io.pos()
                self._io.seek(self.ofs_data)
                self._m_data = AlpinequestLdk.DataBlock(self._io, self, self._root)
                self._io.seek(_pos)

            return getattr(self, '_m_data', None)

        @property
        def has_data(self):
            """False for a null pointer."""
            if hasattr(self, '_m_has_data'):
                return self._m_has_data

            self._m_has_data = self.ofs_data != 0
            return getattr(self, '_m_has_data', None)


    class ListingBlock(KaitaiStruct):
        """A listing that lies apart from its folder."""
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLdk.ListingBlock, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.listing_type = KaitaiStream.resolve_enum(AlpinequestLdk.ListingType, self._io.read_u4be())
            _on = self.listing_type
            if _on == AlpinequestLdk.ListingType.slot_list:
                pass
                self.listing = AlpinequestLdk.SlotList(self._io, self, self._root)
            elif _on == AlpinequestLdk.ListingType.table:
                pass
                self.listing = AlpinequestLdk.Table(self._io, self, self._root)


        def _fetch_instances(self):
            pass
            _on = self.listing_type
            if _on == AlpinequestLdk.ListingType.slot_list:
                pass
                self.listing._fetch_instances()
            elif _on == AlpinequestLdk.ListingType.table:
                pass
                self.listing._fetch_instances()


    class MoreBlock(KaitaiStruct):
        """A further piece of some content."""
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLdk.MoreBlock, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.magic = self._io.read_bytes(4)
            if not self.magic == b"\x00\x20\x55\x55":
                raise kaitaistruct.ValidationNotEqualError(b"\x00\x20\x55\x55", self.magic, self._io, u"/types/more_block/seq/0")
            self.len_chunk = self._io.read_s8be()
            if not self.len_chunk >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.len_chunk, self._io, u"/types/more_block/seq/1")
            if not self.len_chunk <= self._io.size() - self._io.pos():
                raise kaitaistruct.ValidationGreaterThanError(self._io.size() - self._io.pos(), self.len_chunk, self._io, u"/types/more_block/seq/1")
            self.ofs_more = self._io.read_u8be()
            _ = self.ofs_more
            if not  ((_ >= 0) and (_ < self._io.size())) :
                raise kaitaistruct.ValidationExprError(self.ofs_more, self._io, u"/types/more_block/seq/2")
            self.chunk = self._io.read_bytes(self.len_chunk)


        def _fetch_instances(self):
            pass
            _ = self.more
            if hasattr(self, '_m_more'):
                pass
                self._m_more._fetch_instances()


        @property
        def has_more(self):
            """False for a null pointer."""
            if hasattr(self, '_m_has_more'):
                return self._m_has_more

            self._m_has_more = self.ofs_more != 0
            return getattr(self, '_m_has_more', None)

        @property
        def more(self):
            """The next piece."""
            if hasattr(self, '_m_more'):
                return self._m_more

            if self.has_more:
                pass
                _pos = self._io.pos()
                self._io.seek(self.ofs_more)
                self._m_more = AlpinequestLdk.MoreBlock(self._io, self, self._root)
                self._io.seek(_pos)

            return getattr(self, '_m_more', None)


    class Node(KaitaiStruct):
        """A folder."""
        def __init__(self, ofs_self, _io, _parent=None, _root=None):
            super(AlpinequestLdk.Node, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self.ofs_self = ofs_self
            self._read()

        def _read(self):
            self.magic = self._io.read_bytes(4)
            if not self.magic == b"\x00\x01\x55\x55":
                raise kaitaistruct.ValidationNotEqualError(b"\x00\x01\x55\x55", self.magic, self._io, u"/types/node/seq/0")
            self.flags = self._io.read_s4be()
            self.ofs_metadata = self._io.read_u8be()
            _ = self.ofs_metadata
            if not  ((_ >= 0) and (_ < self._io.size())) :
                raise kaitaistruct.ValidationExprError(self.ofs_metadata, self._io, u"/types/node/seq/2")
            self.reserved = self._io.read_bytes(8)
            if (not (self.has_linked_listing)):
                pass
                self.listing_type = KaitaiStream.resolve_enum(AlpinequestLdk.ListingType, self._io.read_u4be())
                if not isinstance(self.listing_type, AlpinequestLdk.ListingType):
                    raise kaitaistruct.ValidationNotInEnumError(self.listing_type, self._io, u"/types/node/seq/4")

            if (not (self.has_linked_listing)):
                pass
                _on = self.listing_type
                if _on == AlpinequestLdk.ListingType.slot_list:
                    pass
                    self.listing = AlpinequestLdk.SlotList(self._io, self, self._root)
                elif _on == AlpinequestLdk.ListingType.table:
                    pass
                    self.listing = AlpinequestLdk.Table(self._io, self, self._root)



        def _fetch_instances(self):
            pass
            if (not (self.has_linked_listing)):
                pass

            if (not (self.has_linked_listing)):
                pass
                _on = self.listing_type
                if _on == AlpinequestLdk.ListingType.slot_list:
                    pass
                    self.listing._fetch_instances()
                elif _on == AlpinequestLdk.ListingType.table:
                    pass
                    self.listing._fetch_instances()

            _ = self.linked_listing
            if hasattr(self, '_m_linked_listing'):
                pass
                self._m_linked_listing._fetch_instances()

            _ = self.linked_word
            if hasattr(self, '_m_linked_word'):
                pass

            _ = self.metadata
            if hasattr(self, '_m_metadata'):
                pass
                self._m_metadata._fetch_instances()

            _ = self.ofs_linked_listing
            if hasattr(self, '_m_ofs_linked_listing'):
                pass


        @property
        def has_linked_listing(self):
            """The pointer is followed where it leads to a listing. Otherwise the
            listing is the one that comes next (decided).
            """
            if hasattr(self, '_m_has_linked_listing'):
                return self._m_has_linked_listing

            self._m_has_linked_listing =  ((self.has_linked_word) and ( ((self.linked_word == 152917) or (self.linked_word == 283989)) )) 
            return getattr(self, '_m_has_linked_listing', None)

        @property
        def has_linked_word(self):
            """True if that is a place in the file other than the one that comes next."""
            if hasattr(self, '_m_has_linked_word'):
                return self._m_has_linked_word

            self._m_has_linked_word =  ((self.ofs_linked_listing > 0) and (self.ofs_linked_listing < 2147483647) and (self.ofs_linked_listing != self.ofs_self + 24) and (self.ofs_linked_listing + 4 <= self._io.size())) 
            return getattr(self, '_m_has_linked_word', None)

        @property
        def has_metadata(self):
            """False for a null pointer."""
            if hasattr(self, '_m_has_metadata'):
                return self._m_has_metadata

            self._m_has_metadata = self.ofs_metadata != 0
            return getattr(self, '_m_has_metadata', None)

        @property
        def linked_listing(self):
            """What the folder holds, where that lies apart from it."""
            if hasattr(self, '_m_linked_listing'):
                return self._m_linked_listing

            if self.has_linked_listing:
                pass
                _pos = self._io.pos()
                self._io.seek(self.ofs_linked_listing)
                self._m_linked_listing = AlpinequestLdk.ListingBlock(self._io, self, self._root)
                self._io.seek(_pos)

            return getattr(self, '_m_linked_listing', None)

        @property
        def linked_word(self):
            """Look-ahead at what lies there."""
            if hasattr(self, '_m_linked_word'):
                return self._m_linked_word

            if self.has_linked_word:
                pass
                _pos = self._io.pos()
                self._io.seek(self.ofs_linked_listing)
                self._m_linked_word = self._io.read_u4be()
                self._io.seek(_pos)

            return getattr(self, '_m_linked_word', None)

        @property
        def metadata(self):
            """Its joined chunks are described by `alpinequest_ldk_folder.ksy`."""
            if hasattr(self, '_m_metadata'):
                return self._m_metadata

            if self.has_metadata:
                pass
                _pos = self._io.pos()
                self._io.seek(self.ofs_metadata)
                self._m_metadata = AlpinequestLdk.DataBlock(self._io, self, self._root)
                self._io.seek(_pos)

            return getattr(self, '_m_metadata', None)

        @property
        def ofs_linked_listing(self):
            """The bytes of `reserved`, as a number."""
            if hasattr(self, '_m_ofs_linked_listing'):
                return self._m_ofs_linked_listing

            _pos = self._io.pos()
            self._io.seek((self.ofs_self + 16))
            self._m_ofs_linked_listing = self._io.read_u8be()
            self._io.seek(_pos)
            return getattr(self, '_m_ofs_linked_listing', None)


    class SlotList(KaitaiStruct):
        """A listing with room to grow, which can go on elsewhere."""
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLdk.SlotList, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.num_slots = self._io.read_s4be()
            if not self.num_slots >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.num_slots, self._io, u"/types/slot_list/seq/0")
            if not self.num_slots <= ((self._io.size() - self._io.pos()) // 12):
                raise kaitaistruct.ValidationGreaterThanError(((self._io.size() - self._io.pos()) // 12), self.num_slots, self._io, u"/types/slot_list/seq/0")
            self.num_children = self._io.read_s4be()
            if not self.num_children >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.num_children, self._io, u"/types/slot_list/seq/1")
            if not self.num_children <= self.num_slots:
                raise kaitaistruct.ValidationGreaterThanError(self.num_slots, self.num_children, self._io, u"/types/slot_list/seq/1")
            self.num_items = self._io.read_s4be()
            if not self.num_items >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.num_items, self._io, u"/types/slot_list/seq/2")
            if not self.num_items <= self.num_slots - self.num_children:
                raise kaitaistruct.ValidationGreaterThanError(self.num_slots - self.num_children, self.num_items, self._io, u"/types/slot_list/seq/2")
            self.ofs_further = self._io.read_u8be()
            _ = self.ofs_further
            if not  ((_ >= 0) and (_ < self._io.size())) :
                raise kaitaistruct.ValidationExprError(self.ofs_further, self._io, u"/types/slot_list/seq/3")
            self.children = []
            for i in range(self.num_children):
                self.children.append(AlpinequestLdk.ChildEntry(self._io, self, self._root))

            self.empty_slots = self._io.read_bytes(((self.num_slots - self.num_children) - self.num_items) * 12)
            self.items = []
            for i in range(self.num_items):
                self.items.append(AlpinequestLdk.ItemEntry(self._io, self, self._root))



        def _fetch_instances(self):
            pass
            for i in range(len(self.children)):
                pass
                self.children[i]._fetch_instances()

            for i in range(len(self.items)):
                pass
                self.items[i]._fetch_instances()

            _ = self.further
            if hasattr(self, '_m_further'):
                pass
                self._m_further._fetch_instances()


        @property
        def further(self):
            """The next part of the listing."""
            if hasattr(self, '_m_further'):
                return self._m_further

            if self.has_further:
                pass
                _pos = self._io.pos()
                self._io.seek(self.ofs_further)
                self._m_further = AlpinequestLdk.FurtherList(self.ofs_further, self._io, self, self._root)
                self._io.seek(_pos)

            return getattr(self, '_m_further', None)

        @property
        def has_further(self):
            """False for a null pointer."""
            if hasattr(self, '_m_has_further'):
                return self._m_has_further

            self._m_has_further = self.ofs_further != 0
            return getattr(self, '_m_has_further', None)


    class Table(KaitaiStruct):
        """A listing of fixed size."""
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLdk.Table, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.num_children = self._io.read_s4be()
            if not self.num_children >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.num_children, self._io, u"/types/table/seq/0")
            if not self.num_children <= ((self._io.size() - self._io.pos()) // 12):
                raise kaitaistruct.ValidationGreaterThanError(((self._io.size() - self._io.pos()) // 12), self.num_children, self._io, u"/types/table/seq/0")
            self.num_items = self._io.read_s4be()
            if not self.num_items >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.num_items, self._io, u"/types/table/seq/1")
            if not self.num_items <= ((self._io.size() - self._io.pos()) // 12):
                raise kaitaistruct.ValidationGreaterThanError(((self._io.size() - self._io.pos()) // 12), self.num_items, self._io, u"/types/table/seq/1")
            self.children = []
            for i in range(self.num_children):
                self.children.append(AlpinequestLdk.ChildEntry(self._io, self, self._root))

            self.items = []
            for i in range(self.num_items):
                self.items.append(AlpinequestLdk.ItemEntry(self._io, self, self._root))



        def _fetch_instances(self):
            pass
            for i in range(len(self.children)):
                pass
                self.children[i]._fetch_instances()

            for i in range(len(self.items)):
                pass
                self.items[i]._fetch_instances()



    @property
    def has_root(self):
        """False for a null pointer."""
        if hasattr(self, '_m_has_root'):
            return self._m_has_root

        self._m_has_root = self.ofs_root != 0
        return getattr(self, '_m_has_root', None)

    @property
    def root(self):
        """The top folder."""
        if hasattr(self, '_m_root'):
            return self._m_root

        if self.has_root:
            pass
            _pos = self._io.pos()
            self._io.seek(self.ofs_root)
            self._m_root = AlpinequestLdk.Node(self.ofs_root, self._io, self, self._root)
            self._io.seek(_pos)

        return getattr(self, '_m_root', None)


