# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO
from . import alpinequest_types


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class AlpinequestLegacyTrk(KaitaiStruct):
    """These files have no magic, so only the extension tells them from the other
    four kinds. No format document covers them.
    
    Both versions were checked against files from the app.
    
    .. seealso::
       Independent readers of AlpineQuest files
    """
    def __init__(self, _io, _parent=None, _root=None):
        super(AlpinequestLegacyTrk, self).__init__(_io)
        self._parent = _parent
        self._root = _root or self
        self._read()

    def _read(self):
        self.version = self._io.read_s4be()
        if not  ((self.version == 2) or (self.version == 3)) :
            raise kaitaistruct.ValidationNotAnyOfError(self.version, self._io, u"/seq/0")
        self.len_header = self._io.read_s4be()
        if not self.len_header >= 60:
            raise kaitaistruct.ValidationLessThanError(60, self.len_header, self._io, u"/seq/1")
        if not self.len_header <= (self._io.size() - self._io.pos()):
            raise kaitaistruct.ValidationGreaterThanError((self._io.size() - self._io.pos()), self.len_header, self._io, u"/seq/1")
        self._raw_header = self._io.read_bytes(self.len_header)
        _io__raw_header = self._io.substream(self._raw_header)
        self.header = AlpinequestLegacyTrk.FileHeader(_io__raw_header, self, self._root)
        self.metadata = alpinequest_types.AlpinequestTypes.Metadata(self.version >= 3, self._io)
        self.waypoint_list = alpinequest_types.AlpinequestTypes.WaypointList(self.version >= 3, self._io)
        self.num_segments = self._io.read_s4be()
        if not self.num_segments >= 0:
            raise kaitaistruct.ValidationLessThanError(0, self.num_segments, self._io, u"/seq/5")
        if not self.num_segments <= ((self._io.size() - self._io.pos()) // 8):
            raise kaitaistruct.ValidationGreaterThanError(((self._io.size() - self._io.pos()) // 8), self.num_segments, self._io, u"/seq/5")
        self.segments = []
        for i in self._io.repeat(self, "segments", self.num_segments, False):
            self.segments.append(AlpinequestLegacyTrk.Segment(self._io, self, self._root))

        self.trailing = self._io.read_bytes_full()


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
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLegacyTrk.FileHeader, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.total_locations = self._io.read_s4be()
            self.total_segments = self._io.read_s4be()
            self.total_waypoints = self._io.read_s4be()
            self.first_position = alpinequest_types.AlpinequestTypes.FirstPosition(self._io)
            self.summary = alpinequest_types.AlpinequestTypes.TravelSummary(self._io)
            self.extra = self._io.read_bytes_full()


        def _fetch_instances(self):
            pass
            self.first_position._fetch_instances()
            self.summary._fetch_instances()


    class Segment(KaitaiStruct):
        """A stretch recorded without a pause."""
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLegacyTrk.Segment, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.metadata = alpinequest_types.AlpinequestTypes.Metadata(self._root.version >= 3, self._io)
            self.location_list = alpinequest_types.AlpinequestTypes.LocationList(self._io)


        def _fetch_instances(self):
            pass
            self.metadata._fetch_instances()
            self.location_list._fetch_instances()



