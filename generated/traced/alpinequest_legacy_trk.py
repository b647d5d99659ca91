# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO
from . import alpinequest_types
import collections


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class AlpinequestLegacyTrk(KaitaiStruct):
    """These files have no magic, so only the extension tells them from the other
    four kinds. No format document covers them.
    
    Both versions were checked against files from the app.
    
    .. seealso::
       Independent readers of AlpineQuest files
    """
    SEQ_FIELDS = ["version", "len_header", "header", "metadata", "waypoint_list", "num_segments", "segments", "trailing"]
    def __init__(self, _io, _parent=None, _root=None):
        super(AlpinequestLegacyTrk, self).__init__(_io)
        self._parent = _parent
        self._root = _root or self
        self._debug = collections.defaultdict(dict)

    def _read(self):
        self._debug['version']['start'] = self._io.pos()
        self.version = self._io.read_s4be()
        self._debug['version']['end'] = self._io.pos()
        if not  ((self.version == 2) or (self.version == 3)) :
            raise kaitaistruct.ValidationNotAnyOfError(self.version, self._io, u"/seq/0")
        self._debug['len_header']['start'] = self._io.pos()
        self.len_header = self._io.read_s4be()
        self._debug['len_header']['end'] = self._io.pos()
        if not self.len_header >= 60:
            raise kaitaistruct.ValidationLessThanError(60, self.len_header, self._io, u"/seq/1")
        if not self.len_header <= (self._io.size() - self._io.pos()):
            raise kaitaistruct.ValidationGreaterThanError((self._io.size() - self._io.pos()), self.len_header, self._io, u"/seq/1")
        self._debug['header']['start'] = self._io.pos()
        self._raw_header = self._io.read_bytes(self.len_header)
        _io__raw_header = self._io.substream(self._raw_header)
        self.header = AlpinequestLegacyTrk.FileHeader(_io__raw_header, self, self._root)
        self.header._read()
        self._debug['header']['end'] = self._io.pos()
        self._debug['metadata']['start'] = self._io.pos()
        self.metadata = alpinequest_types.AlpinequestTypes.Metadata(self.version >= 3, self._io)
        self.metadata._read()
        self._debug['metadata']['end'] = self._io.pos()
        self._debug['waypoint_list']['start'] = self._io.pos()
        self.waypoint_list = alpinequest_types.AlpinequestTypes.WaypointList(self.version >= 3, self._io)
        self.waypoint_list._read()
        self._debug['waypoint_list']['end'] = self._io.pos()
        self._debug['num_segments']['start'] = self._io.pos()
        self.num_segments = self._io.read_s4be()
        self._debug['num_segments']['end'] = self._io.pos()
        if not self.num_segments >= 0:
            raise kaitaistruct.ValidationLessThanError(0, self.num_segments, self._io, u"/seq/5")
        if not self.num_segments <= ((self._io.size() - self._io.pos()) // 8):
            raise kaitaistruct.ValidationGreaterThanError(((self._io.size() - self._io.pos()) // 8), self.num_segments, self._io, u"/seq/5")
        self._debug['segments']['start'] = self._io.pos()
        self._debug['segments']['arr'] = []
        self.segments = []
        for i in self._io.repeat(self, "segments", self.num_segments, False):
            self._debug['segments']['arr'].append({'start': self._io.pos()})
            _t_segments = AlpinequestLegacyTrk.Segment(self._io, self, self._root)
            try:
                _t_segments._read()
            finally:
                self.segments.append(_t_segments)
            self._debug['segments']['arr'][-1]['end'] = self._io.pos()

        self._debug['segments']['end'] = self._io.pos()
        self._debug['trailing']['start'] = self._io.pos()
        self.trailing = self._io.read_bytes_full()
        self._debug['trailing']['end'] = self._io.pos()


    def _fetch_instances(self):
        pass
        self.header._fetch_instances()
        self.metadata._fetch_instances()
        self.waypoint_list._fetch_instances()
        for i in range(len(self.segments)):
            pass
            self.segments[i]._fetch_instances()


    class FileHeader(KaitaiStruct):
        """Figures derived from the body."""
        SEQ_FIELDS = ["total_locations", "total_segments", "total_waypoints", "first_position", "summary", "extra"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLegacyTrk.FileHeader, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['total_locations']['start'] = self._io.pos()
            self.total_locations = self._io.read_s4be()
            self._debug['total_locations']['end'] = self._io.pos()
            self._debug['total_segments']['start'] = self._io.pos()
            self.total_segments = self._io.read_s4be()
            self._debug['total_segments']['end'] = self._io.pos()
            self._debug['total_waypoints']['start'] = self._io.pos()
            self.total_waypoints = self._io.read_s4be()
            self._debug['total_waypoints']['end'] = self._io.pos()
            self._debug['first_position']['start'] = self._io.pos()
            self.first_position = alpinequest_types.AlpinequestTypes.FirstPosition(self._io)
            self.first_position._read()
            self._debug['first_position']['end'] = self._io.pos()
            self._debug['summary']['start'] = self._io.pos()
            self.summary = alpinequest_types.AlpinequestTypes.TravelSummary(self._io)
            self.summary._read()
            self._debug['summary']['end'] = self._io.pos()
            self._debug['extra']['start'] = self._io.pos()
            self.extra = self._io.read_bytes_full()
            self._debug['extra']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass
            self.first_position._fetch_instances()
            self.summary._fetch_instances()


    class Segment(KaitaiStruct):
        """A stretch recorded without a pause."""
        SEQ_FIELDS = ["metadata", "location_list"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLegacyTrk.Segment, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['metadata']['start'] = self._io.pos()
            self.metadata = alpinequest_types.AlpinequestTypes.Metadata(self._root.version >= 3, self._io)
            self.metadata._read()
            self._debug['metadata']['end'] = self._io.pos()
            self._debug['location_list']['start'] = self._io.pos()
            self.location_list = alpinequest_types.AlpinequestTypes.LocationList(self._io)
            self.location_list._read()
            self._debug['location_list']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass
            self.metadata._fetch_instances()
            self.location_list._fetch_instances()



