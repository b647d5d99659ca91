# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO
from . import alpinequest_types
from enum import IntEnum
import collections


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class AlpinequestTrackerMeta(KaitaiStruct):
    """The names and waypoints of a recording in progress, whose positions are in
    `tracker.data`.
    
    No real file was at hand. Metadata and waypoints were seen in older `.trk` files.
    
    .. seealso::
       AlpineQuest's tracker format document
    """

    class Kind(IntEnum):
        track = 0
        waypoint = 1
        segment = 2
    SEQ_FIELDS = ["records"]
    def __init__(self, _io, _parent=None, _root=None):
        super(AlpinequestTrackerMeta, self).__init__(_io)
        self._parent = _parent
        self._root = _root or self
        self._debug = collections.defaultdict(dict)

    def _read(self):
        self._debug['records']['start'] = self._io.pos()
        self._debug['records']['arr'] = []
        self.records = []
        for i in self._io.repeat(self, "records", None, False):
            self._debug['records']['arr'].append({'start': self._io.pos()})
            _t_records = AlpinequestTrackerMeta.Record(self._io, self, self._root)
            try:
                _t_records._read()
            finally:
                self.records.append(_t_records)
            self._debug['records']['arr'][-1]['end'] = self._io.pos()
            i += 1

        self._debug['records']['end'] = self._io.pos()


    def _fetch_instances(self):
        pass
        for i in range(len(self.records)):
            pass
            self.records[i]._fetch_instances()


    class Record(KaitaiStruct):
        """A description of the track or of a segment, or a waypoint."""
        SEQ_FIELDS = ["kind", "metadata", "location"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestTrackerMeta.Record, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['kind']['start'] = self._io.pos()
            self.kind = KaitaiStream.resolve_enum(AlpinequestTrackerMeta.Kind, self._io.read_s4be())
            self._debug['kind']['end'] = self._io.pos()
            if not isinstance(self.kind, AlpinequestTrackerMeta.Kind):
                raise kaitaistruct.ValidationNotInEnumError(self.kind, self._io, u"/types/record/seq/0")
            self._debug['metadata']['start'] = self._io.pos()
            self.metadata = alpinequest_types.AlpinequestTypes.Metadata(True, self._io)
            self.metadata._read()
            self._debug['metadata']['end'] = self._io.pos()
            if self.kind == AlpinequestTrackerMeta.Kind.waypoint:
                pass
                self._debug['location']['start'] = self._io.pos()
                self.location = alpinequest_types.AlpinequestTypes.Location(self._io)
                self.location._read()
                self._debug['location']['end'] = self._io.pos()



        def _fetch_instances(self):
            pass
            self.metadata._fetch_instances()
            if self.kind == AlpinequestTrackerMeta.Kind.waypoint:
                pass
                self.location._fetch_instances()




