# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO
from . import alpinequest_types
from enum import IntEnum
import collections


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class AlpinequestLandmarks(KaitaiStruct):
    """A waypoint, a set of waypoints, a route, areas or a track, as written from
    AlpineQuest 2.2.8 and OfflineMaps 3.7 on. Other programs use the same five
    extensions, so go by the first bytes. Files that start with 0 are older: see
    the `alpinequest_legacy_…` specs.
    
    Only tracks were checked against files from the app. The other four kinds
    rest on the format document.
    
    .. seealso::
       AlpineQuest's landmark format document
    """

    class FileKind(IntEnum):
        waypoint = 10
        waypoint_set = 11
        route = 12
        area = 13
        track = 14

    class ValueType(IntEnum):
        accuracy = 97
        battery = 98
        elevation = 101
        cell = 110
        pressure = 112
        satellites = 115
        time = 116
        vertical_accuracy = 118
    SEQ_FIELDS = ["magic", "kind", "version", "len_header", "header", "body", "trailing"]
    def __init__(self, _io, _parent=None, _root=None):
        super(AlpinequestLandmarks, self).__init__(_io)
        self._parent = _parent
        self._root = _root or self
        self._debug = collections.defaultdict(dict)

    def _read(self):
        self._debug['magic']['start'] = self._io.pos()
        self.magic = self._io.read_bytes(2)
        self._debug['magic']['end'] = self._io.pos()
        if not self.magic == b"\x50\x50":
            raise kaitaistruct.ValidationNotEqualError(b"\x50\x50", self.magic, self._io, u"/seq/0")
        self._debug['kind']['start'] = self._io.pos()
        self.kind = KaitaiStream.resolve_enum(AlpinequestLandmarks.FileKind, self._io.read_u1())
        self._debug['kind']['end'] = self._io.pos()
        if not isinstance(self.kind, AlpinequestLandmarks.FileKind):
            raise kaitaistruct.ValidationNotInEnumError(self.kind, self._io, u"/seq/1")
        self._debug['version']['start'] = self._io.pos()
        self.version = self._io.read_u1()
        self._debug['version']['end'] = self._io.pos()
        if not self.version == 1:
            raise kaitaistruct.ValidationNotEqualError(1, self.version, self._io, u"/seq/2")
        self._debug['len_header']['start'] = self._io.pos()
        self.len_header = self._io.read_s4be()
        self._debug['len_header']['end'] = self._io.pos()
        if not self.len_header >= 0:
            raise kaitaistruct.ValidationLessThanError(0, self.len_header, self._io, u"/seq/3")
        if not self.len_header <= (self._io.size() - self._io.pos()):
            raise kaitaistruct.ValidationGreaterThanError((self._io.size() - self._io.pos()), self.len_header, self._io, u"/seq/3")
        self._debug['header']['start'] = self._io.pos()
        _on = self.kind
        if _on == AlpinequestLandmarks.FileKind.waypoint:
            pass
            self._raw_header = self._io.read_bytes(self.len_header)
            _io__raw_header = self._io.substream(self._raw_header)
            self.header = AlpinequestLandmarks.OpaqueHeader(_io__raw_header, self, self._root)
            self.header._read()
        else:
            pass
            self._raw_header = self._io.read_bytes(self.len_header)
            _io__raw_header = self._io.substream(self._raw_header)
            self.header = AlpinequestLandmarks.MetadataHeader(_io__raw_header, self, self._root)
            self.header._read()
        self._debug['header']['end'] = self._io.pos()
        self._debug['body']['start'] = self._io.pos()
        _on = self.kind
        if _on == AlpinequestLandmarks.FileKind.area:
            pass
            self.body = AlpinequestLandmarks.PolygonList(self._io, self, self._root)
            self.body._read()
        elif _on == AlpinequestLandmarks.FileKind.route:
            pass
            self.body = AlpinequestLandmarks.WaypointList(self._io, self, self._root)
            self.body._read()
        elif _on == AlpinequestLandmarks.FileKind.track:
            pass
            self.body = AlpinequestLandmarks.Track(self._io, self, self._root)
            self.body._read()
        elif _on == AlpinequestLandmarks.FileKind.waypoint:
            pass
            self.body = AlpinequestLandmarks.Waypoint(self._io, self, self._root)
            self.body._read()
        elif _on == AlpinequestLandmarks.FileKind.waypoint_set:
            pass
            self.body = AlpinequestLandmarks.WaypointList(self._io, self, self._root)
            self.body._read()
        self._debug['body']['end'] = self._io.pos()
        self._debug['trailing']['start'] = self._io.pos()
        self.trailing = self._io.read_bytes_full()
        self._debug['trailing']['end'] = self._io.pos()


    def _fetch_instances(self):
        pass
        _on = self.kind
        if _on == AlpinequestLandmarks.FileKind.waypoint:
            pass
            self.header._fetch_instances()
        else:
            pass
            self.header._fetch_instances()
        _on = self.kind
        if _on == AlpinequestLandmarks.FileKind.area:
            pass
            self.body._fetch_instances()
        elif _on == AlpinequestLandmarks.FileKind.route:
            pass
            self.body._fetch_instances()
        elif _on == AlpinequestLandmarks.FileKind.track:
            pass
            self.body._fetch_instances()
        elif _on == AlpinequestLandmarks.FileKind.waypoint:
            pass
            self.body._fetch_instances()
        elif _on == AlpinequestLandmarks.FileKind.waypoint_set:
            pass
            self.body._fetch_instances()

    class AccuracyValue(KaitaiStruct):
        """How far off the position may be."""
        SEQ_FIELDS = ["accuracy"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.AccuracyValue, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['accuracy']['start'] = self._io.pos()
            self.accuracy = self._io.read_s4be()
            self._debug['accuracy']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass

        @property
        def accuracy_m(self):
            """Horizontal uncertainty in metres."""
            if hasattr(self, '_m_accuracy_m'):
                return self._m_accuracy_m

            self._m_accuracy_m = self.accuracy / 100.0
            return getattr(self, '_m_accuracy_m', None)


    class BatteryValue(KaitaiStruct):
        """State of the phone, from AlpineQuest 2.2.9b on."""
        SEQ_FIELDS = ["battery_percent"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.BatteryValue, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['battery_percent']['start'] = self._io.pos()
            self.battery_percent = self._io.read_s1()
            self._debug['battery_percent']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass


    class CellValue(KaitaiStruct):
        """The mobile network in reach, from AlpineQuest 2.2.9b on."""
        SEQ_FIELDS = ["cell_type", "cell_signal"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.CellValue, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['cell_type']['start'] = self._io.pos()
            self.cell_type = self._io.read_s1()
            self._debug['cell_type']['end'] = self._io.pos()
            self._debug['cell_signal']['start'] = self._io.pos()
            self.cell_signal = self._io.read_s1()
            self._debug['cell_signal']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass

        @property
        def generation(self):
            """4 for 4G, and so on."""
            if hasattr(self, '_m_generation'):
                return self._m_generation

            if self.cell_type >= 0:
                pass
                self._m_generation = self.cell_type // 10

            return getattr(self, '_m_generation', None)

        @property
        def protocol(self):
            """The variant within the generation. The document lists none."""
            if hasattr(self, '_m_protocol'):
                return self._m_protocol

            if self.cell_type >= 0:
                pass
                self._m_protocol = self.cell_type % 10

            return getattr(self, '_m_protocol', None)


    class ElevationValue(KaitaiStruct):
        """The height, which differs from that above sea level by up to about 100 m."""
        SEQ_FIELDS = ["elevation"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.ElevationValue, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['elevation']['start'] = self._io.pos()
            self.elevation = self._io.read_s4be()
            self._debug['elevation']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass

        @property
        def elevation_m(self):
            """Metres above the WGS84 ellipsoid."""
            if hasattr(self, '_m_elevation_m'):
                return self._m_elevation_m

            if self.has_elevation:
                pass
                self._m_elevation_m = self.elevation / 1000.0

            return getattr(self, '_m_elevation_m', None)

        @property
        def has_elevation(self):
            """False for the no-value mark."""
            if hasattr(self, '_m_has_elevation'):
                return self._m_has_elevation

            self._m_has_elevation = self.elevation != -999999999
            return getattr(self, '_m_has_elevation', None)


    class Extension(KaitaiStruct):
        """A named group of entries."""
        SEQ_FIELDS = ["name", "content"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.Extension, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['name']['start'] = self._io.pos()
            self.name = alpinequest_types.AlpinequestTypes.Text(self._io)
            self.name._read()
            self._debug['name']['end'] = self._io.pos()
            self._debug['content']['start'] = self._io.pos()
            self.content = AlpinequestLandmarks.MetadataContent(self._io, self, self._root)
            self.content._read()
            self._debug['content']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass
            self.name._fetch_instances()
            self.content._fetch_instances()


    class Location(KaitaiStruct):
        """A position with any number of measurements."""
        SEQ_FIELDS = ["len_body", "body"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.Location, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['len_body']['start'] = self._io.pos()
            self.len_body = self._io.read_s4be()
            self._debug['len_body']['end'] = self._io.pos()
            if not self.len_body >= 8:
                raise kaitaistruct.ValidationLessThanError(8, self.len_body, self._io, u"/types/location/seq/0")
            if not self.len_body <= (self._io.size() - self._io.pos()):
                raise kaitaistruct.ValidationGreaterThanError((self._io.size() - self._io.pos()), self.len_body, self._io, u"/types/location/seq/0")
            self._debug['body']['start'] = self._io.pos()
            self._raw_body = self._io.read_bytes(self.len_body)
            _io__raw_body = self._io.substream(self._raw_body)
            self.body = AlpinequestLandmarks.LocationBody(_io__raw_body, self, self._root)
            self.body._read()
            self._debug['body']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass
            self.body._fetch_instances()


    class LocationBody(KaitaiStruct):
        """Coordinates, then tagged values to the end of the location."""
        SEQ_FIELDS = ["lon", "lat", "values"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.LocationBody, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['lon']['start'] = self._io.pos()
            self.lon = self._io.read_s4be()
            self._debug['lon']['end'] = self._io.pos()
            self._debug['lat']['start'] = self._io.pos()
            self.lat = self._io.read_s4be()
            self._debug['lat']['end'] = self._io.pos()
            if not self.lat >= -900000000:
                raise kaitaistruct.ValidationLessThanError(-900000000, self.lat, self._io, u"/types/location_body/seq/1")
            if not self.lat <= 900000000:
                raise kaitaistruct.ValidationGreaterThanError(900000000, self.lat, self._io, u"/types/location_body/seq/1")
            self._debug['values']['start'] = self._io.pos()
            self._debug['values']['arr'] = []
            self.values = []
            for i in self._io.repeat(self, "values", None, False):
                self._debug['values']['arr'].append({'start': self._io.pos()})
                _t_values = AlpinequestLandmarks.LocationValue(self._io, self, self._root)
                try:
                    _t_values._read()
                finally:
                    self.values.append(_t_values)
                self._debug['values']['arr'][-1]['end'] = self._io.pos()
                i += 1

            self._debug['values']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass
            for i in range(len(self.values)):
                pass
                self.values[i]._fetch_instances()


        @property
        def lat_deg(self):
            """Degrees north."""
            if hasattr(self, '_m_lat_deg'):
                return self._m_lat_deg

            self._m_lat_deg = self.lat / 10000000.0
            return getattr(self, '_m_lat_deg', None)

        @property
        def lon_deg(self):
            """Degrees east."""
            if hasattr(self, '_m_lon_deg'):
                return self._m_lon_deg

            self._m_lon_deg = self.lon / 10000000.0
            return getattr(self, '_m_lon_deg', None)


    class LocationList(KaitaiStruct):
        """A run of positions."""
        SEQ_FIELDS = ["num_locations", "locations"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.LocationList, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['num_locations']['start'] = self._io.pos()
            self.num_locations = self._io.read_s4be()
            self._debug['num_locations']['end'] = self._io.pos()
            if not self.num_locations >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.num_locations, self._io, u"/types/location_list/seq/0")
            if not self.num_locations <= ((self._io.size() - self._io.pos()) // 12):
                raise kaitaistruct.ValidationGreaterThanError(((self._io.size() - self._io.pos()) // 12), self.num_locations, self._io, u"/types/location_list/seq/0")
            self._debug['locations']['start'] = self._io.pos()
            self._debug['locations']['arr'] = []
            self.locations = []
            for i in self._io.repeat(self, "locations", self.num_locations, False):
                self._debug['locations']['arr'].append({'start': self._io.pos()})
                _t_locations = AlpinequestLandmarks.Location(self._io, self, self._root)
                try:
                    _t_locations._read()
                finally:
                    self.locations.append(_t_locations)
                self._debug['locations']['arr'][-1]['end'] = self._io.pos()

            self._debug['locations']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass
            for i in range(len(self.locations)):
                pass
                self.locations[i]._fetch_instances()



    class LocationValue(KaitaiStruct):
        """One measurement. It has no length of its own; the type implies it."""
        SEQ_FIELDS = ["tag", "value"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.LocationValue, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['tag']['start'] = self._io.pos()
            self.tag = KaitaiStream.resolve_enum(AlpinequestLandmarks.ValueType, self._io.read_u1())
            self._debug['tag']['end'] = self._io.pos()
            self._debug['value']['start'] = self._io.pos()
            _on = self.tag
            if _on == AlpinequestLandmarks.ValueType.accuracy:
                pass
                self.value = AlpinequestLandmarks.AccuracyValue(self._io, self, self._root)
                self.value._read()
            elif _on == AlpinequestLandmarks.ValueType.battery:
                pass
                self.value = AlpinequestLandmarks.BatteryValue(self._io, self, self._root)
                self.value._read()
            elif _on == AlpinequestLandmarks.ValueType.cell:
                pass
                self.value = AlpinequestLandmarks.CellValue(self._io, self, self._root)
                self.value._read()
            elif _on == AlpinequestLandmarks.ValueType.elevation:
                pass
                self.value = AlpinequestLandmarks.ElevationValue(self._io, self, self._root)
                self.value._read()
            elif _on == AlpinequestLandmarks.ValueType.pressure:
                pass
                self.value = AlpinequestLandmarks.PressureValue(self._io, self, self._root)
                self.value._read()
            elif _on == AlpinequestLandmarks.ValueType.satellites:
                pass
                self.value = AlpinequestLandmarks.SatellitesValue(self._io, self, self._root)
                self.value._read()
            elif _on == AlpinequestLandmarks.ValueType.time:
                pass
                self.value = AlpinequestLandmarks.TimeValue(self._io, self, self._root)
                self.value._read()
            elif _on == AlpinequestLandmarks.ValueType.vertical_accuracy:
                pass
                self.value = AlpinequestLandmarks.VerticalAccuracyValue(self._io, self, self._root)
                self.value._read()
            else:
                pass
                self.value = AlpinequestLandmarks.UnknownValue(self._io, self, self._root)
                self.value._read()
            self._debug['value']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass
            _on = self.tag
            if _on == AlpinequestLandmarks.ValueType.accuracy:
                pass
                self.value._fetch_instances()
            elif _on == AlpinequestLandmarks.ValueType.battery:
                pass
                self.value._fetch_instances()
            elif _on == AlpinequestLandmarks.ValueType.cell:
                pass
                self.value._fetch_instances()
            elif _on == AlpinequestLandmarks.ValueType.elevation:
                pass
                self.value._fetch_instances()
            elif _on == AlpinequestLandmarks.ValueType.pressure:
                pass
                self.value._fetch_instances()
            elif _on == AlpinequestLandmarks.ValueType.satellites:
                pass
                self.value._fetch_instances()
            elif _on == AlpinequestLandmarks.ValueType.time:
                pass
                self.value._fetch_instances()
            elif _on == AlpinequestLandmarks.ValueType.vertical_accuracy:
                pass
                self.value._fetch_instances()
            else:
                pass
                self.value._fetch_instances()


    class Metadata(KaitaiStruct):
        """What describes a file, a segment, a polygon or a waypoint. The app writes
        an empty one as 0 entries, version 0 and -1 extensions (seen).
        """
        SEQ_FIELDS = ["content", "num_extensions", "extensions"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.Metadata, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['content']['start'] = self._io.pos()
            self.content = AlpinequestLandmarks.MetadataContent(self._io, self, self._root)
            self.content._read()
            self._debug['content']['end'] = self._io.pos()
            if self.content.has_entries:
                pass
                self._debug['num_extensions']['start'] = self._io.pos()
                self.num_extensions = self._io.read_s4be()
                self._debug['num_extensions']['end'] = self._io.pos()
                if not self.num_extensions >= -1:
                    raise kaitaistruct.ValidationLessThanError(-1, self.num_extensions, self._io, u"/types/metadata/seq/1")
                if not self.num_extensions <= ((self._io.size() - self._io.pos()) // 8):
                    raise kaitaistruct.ValidationGreaterThanError(((self._io.size() - self._io.pos()) // 8), self.num_extensions, self._io, u"/types/metadata/seq/1")

            if self.has_extensions:
                pass
                self._debug['extensions']['start'] = self._io.pos()
                self._debug['extensions']['arr'] = []
                self.extensions = []
                for i in self._io.repeat(self, "extensions", self.num_extensions, False):
                    self._debug['extensions']['arr'].append({'start': self._io.pos()})
                    _t_extensions = AlpinequestLandmarks.Extension(self._io, self, self._root)
                    try:
                        _t_extensions._read()
                    finally:
                        self.extensions.append(_t_extensions)
                    self._debug['extensions']['arr'][-1]['end'] = self._io.pos()

                self._debug['extensions']['end'] = self._io.pos()



        def _fetch_instances(self):
            pass
            self.content._fetch_instances()
            if self.content.has_entries:
                pass

            if self.has_extensions:
                pass
                for i in range(len(self.extensions)):
                    pass
                    self.extensions[i]._fetch_instances()



        @property
        def has_extensions(self):
            """False if the groups are marked as missing, which differs from empty."""
            if hasattr(self, '_m_has_extensions'):
                return self._m_has_extensions

            self._m_has_extensions =  ((self.content.has_entries) and (self.num_extensions != -1)) 
            return getattr(self, '_m_has_extensions', None)


    class MetadataContent(KaitaiStruct):
        """Named values and their edit counter."""
        SEQ_FIELDS = ["num_entries", "entries", "version"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.MetadataContent, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['num_entries']['start'] = self._io.pos()
            self.num_entries = self._io.read_s4be()
            self._debug['num_entries']['end'] = self._io.pos()
            if not self.num_entries >= -1:
                raise kaitaistruct.ValidationLessThanError(-1, self.num_entries, self._io, u"/types/metadata_content/seq/0")
            if not self.num_entries <= ((self._io.size() - self._io.pos()) // 8):
                raise kaitaistruct.ValidationGreaterThanError(((self._io.size() - self._io.pos()) // 8), self.num_entries, self._io, u"/types/metadata_content/seq/0")
            if self.has_entries:
                pass
                self._debug['entries']['start'] = self._io.pos()
                self._debug['entries']['arr'] = []
                self.entries = []
                for i in self._io.repeat(self, "entries", self.num_entries, False):
                    self._debug['entries']['arr'].append({'start': self._io.pos()})
                    _t_entries = alpinequest_types.AlpinequestTypes.Entry(self._io)
                    try:
                        _t_entries._read()
                    finally:
                        self.entries.append(_t_entries)
                    self._debug['entries']['arr'][-1]['end'] = self._io.pos()

                self._debug['entries']['end'] = self._io.pos()

            if self.has_entries:
                pass
                self._debug['version']['start'] = self._io.pos()
                self.version = self._io.read_s4be()
                self._debug['version']['end'] = self._io.pos()



        def _fetch_instances(self):
            pass
            if self.has_entries:
                pass
                for i in range(len(self.entries)):
                    pass
                    self.entries[i]._fetch_instances()


            if self.has_entries:
                pass


        @property
        def has_entries(self):
            """False if the list is marked as missing, which differs from empty."""
            if hasattr(self, '_m_has_entries'):
                return self._m_has_entries

            self._m_has_entries = self.num_entries != -1
            return getattr(self, '_m_has_entries', None)


    class MetadataHeader(KaitaiStruct):
        """The header of every kind but a single waypoint."""
        SEQ_FIELDS = ["technical", "user", "extra"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.MetadataHeader, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['technical']['start'] = self._io.pos()
            self.technical = AlpinequestLandmarks.Metadata(self._io, self, self._root)
            self.technical._read()
            self._debug['technical']['end'] = self._io.pos()
            self._debug['user']['start'] = self._io.pos()
            self.user = AlpinequestLandmarks.Metadata(self._io, self, self._root)
            self.user._read()
            self._debug['user']['end'] = self._io.pos()
            self._debug['extra']['start'] = self._io.pos()
            self.extra = self._io.read_bytes_full()
            self._debug['extra']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass
            self.technical._fetch_instances()
            self.user._fetch_instances()


    class OpaqueHeader(KaitaiStruct):
        """The header of a single waypoint, which other implementations skip (read)."""
        SEQ_FIELDS = ["extra"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.OpaqueHeader, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['extra']['start'] = self._io.pos()
            self.extra = self._io.read_bytes_full()
            self._debug['extra']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass


    class Polygon(KaitaiStruct):
        """An area. The document says nothing of winding, or of repeating the first point."""
        SEQ_FIELDS = ["metadata", "outline", "num_holes", "holes"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.Polygon, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['metadata']['start'] = self._io.pos()
            self.metadata = AlpinequestLandmarks.Metadata(self._io, self, self._root)
            self.metadata._read()
            self._debug['metadata']['end'] = self._io.pos()
            self._debug['outline']['start'] = self._io.pos()
            self.outline = AlpinequestLandmarks.LocationList(self._io, self, self._root)
            self.outline._read()
            self._debug['outline']['end'] = self._io.pos()
            self._debug['num_holes']['start'] = self._io.pos()
            self.num_holes = self._io.read_s4be()
            self._debug['num_holes']['end'] = self._io.pos()
            if not self.num_holes >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.num_holes, self._io, u"/types/polygon/seq/2")
            if not self.num_holes <= ((self._io.size() - self._io.pos()) // 4):
                raise kaitaistruct.ValidationGreaterThanError(((self._io.size() - self._io.pos()) // 4), self.num_holes, self._io, u"/types/polygon/seq/2")
            self._debug['holes']['start'] = self._io.pos()
            self._debug['holes']['arr'] = []
            self.holes = []
            for i in self._io.repeat(self, "holes", self.num_holes, False):
                self._debug['holes']['arr'].append({'start': self._io.pos()})
                _t_holes = AlpinequestLandmarks.LocationList(self._io, self, self._root)
                try:
                    _t_holes._read()
                finally:
                    self.holes.append(_t_holes)
                self._debug['holes']['arr'][-1]['end'] = self._io.pos()

            self._debug['holes']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass
            self.metadata._fetch_instances()
            self.outline._fetch_instances()
            for i in range(len(self.holes)):
                pass
                self.holes[i]._fetch_instances()



    class PolygonList(KaitaiStruct):
        """The body of an area file."""
        SEQ_FIELDS = ["num_polygons", "polygons"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.PolygonList, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['num_polygons']['start'] = self._io.pos()
            self.num_polygons = self._io.read_s4be()
            self._debug['num_polygons']['end'] = self._io.pos()
            if not self.num_polygons >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.num_polygons, self._io, u"/types/polygon_list/seq/0")
            if not self.num_polygons <= ((self._io.size() - self._io.pos()) // 12):
                raise kaitaistruct.ValidationGreaterThanError(((self._io.size() - self._io.pos()) // 12), self.num_polygons, self._io, u"/types/polygon_list/seq/0")
            self._debug['polygons']['start'] = self._io.pos()
            self._debug['polygons']['arr'] = []
            self.polygons = []
            for i in self._io.repeat(self, "polygons", self.num_polygons, False):
                self._debug['polygons']['arr'].append({'start': self._io.pos()})
                _t_polygons = AlpinequestLandmarks.Polygon(self._io, self, self._root)
                try:
                    _t_polygons._read()
                finally:
                    self.polygons.append(_t_polygons)
                self._debug['polygons']['arr'][-1]['end'] = self._io.pos()

            self._debug['polygons']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass
            for i in range(len(self.polygons)):
                pass
                self.polygons[i]._fetch_instances()



    class PressureValue(KaitaiStruct):
        """A reading of the barometer."""
        SEQ_FIELDS = ["pressure"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.PressureValue, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['pressure']['start'] = self._io.pos()
            self.pressure = self._io.read_s4be()
            self._debug['pressure']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass

        @property
        def has_pressure(self):
            """False for the no-value mark."""
            if hasattr(self, '_m_has_pressure'):
                return self._m_has_pressure

            self._m_has_pressure = self.pressure != 999999999
            return getattr(self, '_m_has_pressure', None)

        @property
        def pressure_hpa(self):
            """Hectopascals."""
            if hasattr(self, '_m_pressure_hpa'):
                return self._m_pressure_hpa

            if self.has_pressure:
                pass
                self._m_pressure_hpa = self.pressure / 1000.0

            return getattr(self, '_m_pressure_hpa', None)


    class SatellitesValue(KaitaiStruct):
        """How many satellites of each system the fix used, from AlpineQuest 2.2.9b
        on. The document's bytes are signed; counts are read as unsigned, and
        written only up to 127 (decided).
        """
        SEQ_FIELDS = ["unidentified", "gps", "sbas", "glonass", "qzss", "beidou", "galileo", "irnss"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.SatellitesValue, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['unidentified']['start'] = self._io.pos()
            self.unidentified = self._io.read_u1()
            self._debug['unidentified']['end'] = self._io.pos()
            self._debug['gps']['start'] = self._io.pos()
            self.gps = self._io.read_u1()
            self._debug['gps']['end'] = self._io.pos()
            self._debug['sbas']['start'] = self._io.pos()
            self.sbas = self._io.read_u1()
            self._debug['sbas']['end'] = self._io.pos()
            self._debug['glonass']['start'] = self._io.pos()
            self.glonass = self._io.read_u1()
            self._debug['glonass']['end'] = self._io.pos()
            self._debug['qzss']['start'] = self._io.pos()
            self.qzss = self._io.read_u1()
            self._debug['qzss']['end'] = self._io.pos()
            self._debug['beidou']['start'] = self._io.pos()
            self.beidou = self._io.read_u1()
            self._debug['beidou']['end'] = self._io.pos()
            self._debug['galileo']['start'] = self._io.pos()
            self.galileo = self._io.read_u1()
            self._debug['galileo']['end'] = self._io.pos()
            self._debug['irnss']['start'] = self._io.pos()
            self.irnss = self._io.read_u1()
            self._debug['irnss']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass

        @property
        def total(self):
            """Satellites of all systems, as in GPX `sat`."""
            if hasattr(self, '_m_total'):
                return self._m_total

            self._m_total = ((((((self.unidentified + self.gps) + self.sbas) + self.glonass) + self.qzss) + self.beidou) + self.galileo) + self.irnss
            return getattr(self, '_m_total', None)


    class Segment(KaitaiStruct):
        """A stretch recorded without a pause."""
        SEQ_FIELDS = ["metadata", "location_list"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.Segment, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['metadata']['start'] = self._io.pos()
            self.metadata = AlpinequestLandmarks.Metadata(self._io, self, self._root)
            self.metadata._read()
            self._debug['metadata']['end'] = self._io.pos()
            self._debug['location_list']['start'] = self._io.pos()
            self.location_list = AlpinequestLandmarks.LocationList(self._io, self, self._root)
            self.location_list._read()
            self._debug['location_list']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass
            self.metadata._fetch_instances()
            self.location_list._fetch_instances()


    class TimeValue(KaitaiStruct):
        """When the position was taken."""
        SEQ_FIELDS = ["time_ms"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.TimeValue, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['time_ms']['start'] = self._io.pos()
            self.time_ms = self._io.read_s8be()
            self._debug['time_ms']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass


    class Track(KaitaiStruct):
        """The body of a track file."""
        SEQ_FIELDS = ["waypoint_list", "num_segments", "segments"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.Track, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['waypoint_list']['start'] = self._io.pos()
            self.waypoint_list = AlpinequestLandmarks.WaypointList(self._io, self, self._root)
            self.waypoint_list._read()
            self._debug['waypoint_list']['end'] = self._io.pos()
            self._debug['num_segments']['start'] = self._io.pos()
            self.num_segments = self._io.read_s4be()
            self._debug['num_segments']['end'] = self._io.pos()
            if not self.num_segments >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.num_segments, self._io, u"/types/track/seq/1")
            if not self.num_segments <= ((self._io.size() - self._io.pos()) // 8):
                raise kaitaistruct.ValidationGreaterThanError(((self._io.size() - self._io.pos()) // 8), self.num_segments, self._io, u"/types/track/seq/1")
            self._debug['segments']['start'] = self._io.pos()
            self._debug['segments']['arr'] = []
            self.segments = []
            for i in self._io.repeat(self, "segments", self.num_segments, False):
                self._debug['segments']['arr'].append({'start': self._io.pos()})
                _t_segments = AlpinequestLandmarks.Segment(self._io, self, self._root)
                try:
                    _t_segments._read()
                finally:
                    self.segments.append(_t_segments)
                self._debug['segments']['arr'][-1]['end'] = self._io.pos()

            self._debug['segments']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass
            self.waypoint_list._fetch_instances()
            for i in range(len(self.segments)):
                pass
                self.segments[i]._fetch_instances()



    class UnknownValue(KaitaiStruct):
        """A value of a type not listed. Its length is unknown, so nothing after it can be read."""
        SEQ_FIELDS = ["rest"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.UnknownValue, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['rest']['start'] = self._io.pos()
            self.rest = self._io.read_bytes_full()
            self._debug['rest']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass


    class VerticalAccuracyValue(KaitaiStruct):
        """How far off the height may be, from AlpineQuest 2.3.2c on."""
        SEQ_FIELDS = ["vertical_accuracy"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.VerticalAccuracyValue, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['vertical_accuracy']['start'] = self._io.pos()
            self.vertical_accuracy = self._io.read_s4be()
            self._debug['vertical_accuracy']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass

        @property
        def vertical_accuracy_m(self):
            """Uncertainty of the height in metres."""
            if hasattr(self, '_m_vertical_accuracy_m'):
                return self._m_vertical_accuracy_m

            self._m_vertical_accuracy_m = self.vertical_accuracy / 100.0
            return getattr(self, '_m_vertical_accuracy_m', None)


    class Waypoint(KaitaiStruct):
        """A position with a description."""
        SEQ_FIELDS = ["metadata", "location"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.Waypoint, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['metadata']['start'] = self._io.pos()
            self.metadata = AlpinequestLandmarks.Metadata(self._io, self, self._root)
            self.metadata._read()
            self._debug['metadata']['end'] = self._io.pos()
            self._debug['location']['start'] = self._io.pos()
            self.location = AlpinequestLandmarks.Location(self._io, self, self._root)
            self.location._read()
            self._debug['location']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass
            self.metadata._fetch_instances()
            self.location._fetch_instances()


    class WaypointList(KaitaiStruct):
        """A run of described positions."""
        SEQ_FIELDS = ["num_waypoints", "waypoints"]
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestLandmarks.WaypointList, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._debug = collections.defaultdict(dict)

        def _read(self):
            self._debug['num_waypoints']['start'] = self._io.pos()
            self.num_waypoints = self._io.read_s4be()
            self._debug['num_waypoints']['end'] = self._io.pos()
            if not self.num_waypoints >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.num_waypoints, self._io, u"/types/waypoint_list/seq/0")
            if not self.num_waypoints <= ((self._io.size() - self._io.pos()) // 16):
                raise kaitaistruct.ValidationGreaterThanError(((self._io.size() - self._io.pos()) // 16), self.num_waypoints, self._io, u"/types/waypoint_list/seq/0")
            self._debug['waypoints']['start'] = self._io.pos()
            self._debug['waypoints']['arr'] = []
            self.waypoints = []
            for i in self._io.repeat(self, "waypoints", self.num_waypoints, False):
                self._debug['waypoints']['arr'].append({'start': self._io.pos()})
                _t_waypoints = AlpinequestLandmarks.Waypoint(self._io, self, self._root)
                try:
                    _t_waypoints._read()
                finally:
                    self.waypoints.append(_t_waypoints)
                self._debug['waypoints']['arr'][-1]['end'] = self._io.pos()

            self._debug['waypoints']['end'] = self._io.pos()


        def _fetch_instances(self):
            pass
            for i in range(len(self.waypoints)):
                pass
                self.waypoints[i]._fetch_instances()




