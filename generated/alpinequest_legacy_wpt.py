# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO
from . import alpinequest_types


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class AlpinequestLegacyWpt(KaitaiStruct):
    """These files have no magic, so only the extension tells them from the other
    four kinds. No format document covers them.
    
    The layout was read in other implementations. No such file was at hand.
    
    .. seealso::
       Independent readers of AlpineQuest files
    """
    def __init__(self, _io, _parent=None, _root=None):
        super(AlpinequestLegacyWpt, self).__init__(_io)
        self._parent = _parent
        self._root = _root or self
        self._read()

    def _read(self):
        self.version = self._io.read_s4be()
        if not self.version == 2:
            raise kaitaistruct.ValidationNotEqualError(2, self.version, self._io, u"/seq/0")
        self.len_header = self._io.read_s4be()
        if not self.len_header >= 0:
            raise kaitaistruct.ValidationLessThanError(0, self.len_header, self._io, u"/seq/1")
        if not self.len_header <= (self._io.size() - self._io.pos()):
            raise kaitaistruct.ValidationGreaterThanError((self._io.size() - self._io.pos()), self.len_header, self._io, u"/seq/1")
        self._raw_header = self._io.read_bytes(self.len_header)
        _io__raw_header = KaitaiStream(BytesIO(self._raw_header))
        self.header = AlpinequestLegacyWpt.FileHeader(_io__raw_header, self, self._root)
        self.waypoint = alpinequest_types.AlpinequestTypes.Waypoint(True, self._io)
        self.trailing = self._io.read_bytes_full()


    def _fetch_instances(self):
        pass
        self.header._fetch_instances()
        self.waypoint._fetch_instances()

    class FileHeader(KaitaiStruct):
        """Opaque, and often empty."""
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLegacyWpt.FileHeader, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.extra = self._io.read_bytes_full()


        def _fetch_instances(self):
            pass



