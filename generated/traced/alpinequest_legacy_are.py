# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO
from . import alpinequest_types
import collections


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class AlpinequestLegacyAre(KaitaiStruct):
    """These files have no magic, so only the extension tells them from the other
    four kinds. No format document covers them.
    
    The layout was read in other implementations. No such file was at hand.
    
    .. seealso::
       Independent readers of AlpineQuest files
    """
    SEQ_FIELDS = ["version", "len_header", "header", "metadata", "location_list", "trailing"]
    def __init__(self, _io, _parent=None, _root=None):
        super(AlpinequestLegacyAre, self).__init__(_io)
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
        if not self.len_header >= 28:
            raise kaitaistruct.ValidationLessThanError(28, self.len_header, self._io, u"/seq/1")
        if not self.len_header <= (self._io.size() - self._io.pos()):
            raise kaitaistruct.ValidationGreaterThanError((self._io.size() - self._io.pos()), self.len_header, self._io, u"/seq/1")
        self._debug['header']['start'] = self._io.pos()
        self._raw_header = self._io.read_bytes(self.len_header)
        _io__raw_header = self._io.substream(self._raw_header)
        self.header = AlpinequestLegacyAre.FileHeader(_io__raw_header, self, self._root)
        self.header._read()
        self._debug['header']['end'] = self._io.pos()
        self._debug['metadata']['start'] = self._io.pos()
        self.metadata = alpinequest_types.AlpinequestTypes.Metadata(True, self._io)
        self.metadata._read()
        self._debug['metadata']['end'] = self._io.pos()
        self._debug['location_list']['start'] = self._io.pos()
        self.location_list = alpinequest_types.AlpinequestTypes.LocationList(self._io)
        self.location_list._read()
        self._debug['location_list']['end'] = self._io.pos()
        self._debug['trailing']['start'] = self._io.pos()
        self.trailing = self._io.read_bytes_full()
        self._debug['trailing']['end'] = self._io.pos()


    def _fetch_instances(self):
        pass
        self.header._fetch_instances()
        self.metadata._fetch_instances()
        self.location_list._fetch_instances()

    class FileHeader(KaitaiStruct):
        """Figures derived from the body."""
        SEQ_FIELDS = ["total_locations", "first_position", "perimeter_m", "area_m2", "extra"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLegacyAre.FileHeader, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['total_locations']['start'] = self._io.pos()
            self.total_locations = self._io.read_s4be()
            self._debug['total_locations']['end'] = self._io.pos()
            self._debug['first_position']['start'] = self._io.pos()
            self.first_position = alpinequest_types.AlpinequestTypes.FirstPosition(self._io)
            self.first_position._read()
            self._debug['first_position']['end'] = self._io.pos()
            self._debug['perimeter_m']['start'] = self._io.pos()
            self.perimeter_m = self._io.read_f8be()
            self._debug['perimeter_m']['end'] = self._io.pos()
            self._debug['area_m2']['start'] = self._io.pos()
            self.area_m2 = self._io.read_f8be()
            self._debug['area_m2']['end'] = self._io.pos()
            self._debug['extra']['start'] = self._io.pos()
            self.extra = self._io.read_bytes_full()
            self._debug['extra']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass
            self.first_position._fetch_instances()



