# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO
from . import alpinequest_types
import collections


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class AlpinequestLegacyWpt(KaitaiStruct):
    """These files have no magic, so only the extension tells them from the other
    four kinds. No format document covers them.
    
    The layout was read in other implementations. No such file was at hand.
    
    .. seealso::
       Independent readers of AlpineQuest files
    """
    SEQ_FIELDS = ["version", "len_header", "header", "waypoint", "trailing"]
    def __init__(self, _io, _parent=None, _root=None):
        super(AlpinequestLegacyWpt, self).__init__(_io)
        self._parent = _parent
        self._root = _root or self
        self._debug = collections.defaultdict(dict)

    def _read(self):
        self._debug['version']['start'] = self._io.pos()
        self.version = self._io.read_s4be()
        self._debug['version']['end'] = self._io.pos()
        if not self.version == 2:
            raise kaitaistruct.ValidationNotEqualError(2, self.version, self._io, u"/seq/0")
        self._debug['len_header']['start'] = self._io.pos()
        self.len_header = self._io.read_s4be()
        self._debug['len_header']['end'] = self._io.pos()
        if not self.len_header >= 0:
            raise kaitaistruct.ValidationLessThanError(0, self.len_header, self._io, u"/seq/1")
        if not self.len_header <= (self._io.size() - self._io.pos()):
            raise kaitaistruct.ValidationGreaterThanError((self._io.size() - self._io.pos()), self.len_header, self._io, u"/seq/1")
        self._debug['header']['start'] = self._io.pos()
        self._raw_header = self._io.read_bytes(self.len_header)
        _io__raw_header = self._io.substream(self._raw_header)
        self.header = AlpinequestLegacyWpt.FileHeader(_io__raw_header, self, self._root)
        self.header._read()
        self._debug['header']['end'] = self._io.pos()
        self._debug['waypoint']['start'] = self._io.pos()
        self.waypoint = alpinequest_types.AlpinequestTypes.Waypoint(True, self._io)
        self.waypoint._read()
        self._debug['waypoint']['end'] = self._io.pos()
        self._debug['trailing']['start'] = self._io.pos()
        self.trailing = self._io.read_bytes_full()
        self._debug['trailing']['end'] = self._io.pos()


    def _fetch_instances(self):
        pass
        self.header._fetch_instances()
        self.waypoint._fetch_instances()

    class FileHeader(KaitaiStruct):
        """Opaque, and often empty."""
        SEQ_FIELDS = ["extra"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLegacyWpt.FileHeader, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['extra']['start'] = self._io.pos()
            self.extra = self._io.read_bytes_full()
            self._debug['extra']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass



