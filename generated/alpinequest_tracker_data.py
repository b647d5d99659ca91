# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO
from . import alpinequest_types
from enum import IntEnum


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class AlpinequestTrackerData(KaitaiStruct):
    """The positions of a recording in progress, appended one by one. It can be read
    without its companion `tracker.meta`. A file that was cut short may stop in
    mid-record, and may end in zeros.
    
    No real file was at hand. The location record was seen in older `.trk` files.
    
    .. seealso::
       AlpineQuest's tracker format document
    """

    class Marker(IntEnum):
        segment_start = 200000001
        segment_start_long = 2000000001
        location = 2000000004
    def __init__(self, _io, _parent=None, _root=None):
        super(AlpinequestTrackerData, self).__init__(_io)
        self._parent = _parent
        self._root = _root or self
        self._read()

    def _read(self):
        self.records = []
        i = 0
        while not self._io.is_eof():
            self.records.append(AlpinequestTrackerData.Record(self._io, self, self._root))
            i += 1



    def _fetch_instances(self):
        pass
        for i in range(len(self.records)):
            pass
            self.records[i]._fetch_instances()


    class Record(KaitaiStruct):
        """A position, or the start of a segment."""
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestTrackerData.Record, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.marker = KaitaiStream.resolve_enum(AlpinequestTrackerData.Marker, self._io.read_s4be())
            if not isinstance(self.marker, AlpinequestTrackerData.Marker):
                raise kaitaistruct.ValidationNotInEnumError(self.marker, self._io, u"/types/record/seq/0")
            if self.marker == AlpinequestTrackerData.Marker.location:
                pass
                self.location = alpinequest_types.AlpinequestTypes.Location(self._io)



        def _fetch_instances(self):
            pass
            if self.marker == AlpinequestTrackerData.Marker.location:
                pass
                self.location._fetch_instances()




