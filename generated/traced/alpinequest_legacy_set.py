# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO
from . import alpinequest_types
import collections


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class AlpinequestLegacySet(KaitaiStruct):
    """These files have no magic, so only the extension tells them from the other
    four kinds. No format document covers them.
    
    The layout was read in other implementations. No such file was at hand.
    
    .. seealso::
       Independent readers of AlpineQuest files
    """
    SEQ_FIELDS = ["version", "len_header", "header", "metadata", "waypoint_list", "trailing"]
    def __init__(self, _io, _parent=None, _root=None):
        super(AlpinequestLegacySet, self).__init__(_io)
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
        if not self.len_header >= 12:
            raise kaitaistruct.ValidationLessThanError(12, self.len_header, self._io, u"/seq/1")
        if not self.len_header <= (self._io.size() - self._io.pos()):
            raise kaitaistruct.ValidationGreaterThanError((self._io.size() - self._io.pos()), self.len_header, self._io, u"/seq/1")
        self._debug['header']['start'] = self._io.pos()
        self._raw_header = self._io.read_bytes(self.len_header)
        _io__raw_header = self._io.substream(self._raw_header)
        self.header = AlpinequestLegacySet.FileHeader(_io__raw_header, self, self._root)
        self.header._read()
        self._debug['header']['end'] = self._io.pos()
        self._debug['metadata']['start'] = self._io.pos()
        self.metadata = alpinequest_types.AlpinequestTypes.Metadata(True, self._io)
        self.metadata._read()
        self._debug['metadata']['end'] = self._io.pos()
        self._debug['waypoint_list']['start'] = self._io.pos()
        self.waypoint_list = alpinequest_types.AlpinequestTypes.WaypointList(True, self._io)
        self.waypoint_list._read()
        self._debug['waypoint_list']['end'] = self._io.pos()
        self._debug['trailing']['start'] = self._io.pos()
        self.trailing = self._io.read_bytes_full()
        self._debug['trailing']['end'] = self._io.pos()


    def _fetch_instances(self):
        pass
        self.header._fetch_instances()
        self.metadata._fetch_instances()
        self.waypoint_list._fetch_instances()

    class FileHeader(KaitaiStruct):
        """Figures derived from the body."""
        SEQ_FIELDS = ["total_waypoints", "first_position", "extra"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLegacySet.FileHeader, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['total_waypoints']['start'] = self._io.pos()
            self.total_waypoints = self._io.read_s4be()
            self._debug['total_waypoints']['end'] = self._io.pos()
            self._debug['first_position']['start'] = self._io.pos()
            self.first_position = alpinequest_types.AlpinequestTypes.FirstPosition(self._io)
            self.first_position._read()
            self._debug['first_position']['end'] = self._io.pos()
            self._debug['extra']['start'] = self._io.pos()
            self.extra = self._io.read_bytes_full()
            self._debug['extra']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass
            self.first_position._fetch_instances()



