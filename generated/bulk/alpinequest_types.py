# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO
from enum import IntEnum


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class AlpinequestTypes(KaitaiStruct):
    """Not a file format: the other AlpineQuest specs import it. `text` and `entry`
    serve all of them. The rest serves the recorder and the landmark files from
    before AlpineQuest 2.2.8, which store locations and metadata alike (seen in
    `.trk` files of versions 2 and 3).
    
    .. seealso::
       AlpineQuest's tracker and landmark format documents
    """

    class EntryType(IntEnum):
        text_value = 0
        boolean_value = 1
        long_value = 2
        double_value = 3
        raw_value = 4
        no_value = 99
    def __init__(self, _io, _parent=None, _root=None):
        super(AlpinequestTypes, self).__init__(_io)
        self._parent = _parent
        self._root = _root or self
        self._read()

    def _read(self):
        pass


    def _fetch_instances(self):
        pass

    class Entry(KaitaiStruct):
        """A named value. Keys seen: `creator`, `creator_url`, `file_desc`,
        `hardware`, `activity`. Keys read in other implementations: `name`,
        `comment`, `keywords`, `icon`, `color` (text, `#aarrggbb`; a waypoint
        without one takes its set's or folder's). Tracks often lack `name`;
        `file_desc` then serves, and the app exports it as a GPX file's `desc` (seen).
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestTypes.Entry, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.key = AlpinequestTypes.Text(self._io, self, self._root)
            self.type_or_len = self._io.read_s4be()
            _ = self.type_or_len
            if not  ((_ == -99) or ( ((_ >= -4) and (_ <= (self._io.size() - self._io.pos()))) )) :
                raise kaitaistruct.ValidationExprError(self.type_or_len, self._io, u"/types/entry/seq/1")
            if self.value_type == AlpinequestTypes.EntryType.boolean_value:
                pass
                self.as_boolean = self._io.read_u1()

            if self.value_type == AlpinequestTypes.EntryType.long_value:
                pass
                self.as_long = self._io.read_s8be()

            if self.value_type == AlpinequestTypes.EntryType.double_value:
                pass
                self.as_double = self._io.read_f8be()

            if self.value_type == AlpinequestTypes.EntryType.raw_value:
                pass
                self.len_as_raw = self._io.read_s4be()
                if not self.len_as_raw >= 0:
                    raise kaitaistruct.ValidationLessThanError(0, self.len_as_raw, self._io, u"/types/entry/seq/5")
                if not self.len_as_raw <= (self._io.size() - self._io.pos()):
                    raise kaitaistruct.ValidationGreaterThanError((self._io.size() - self._io.pos()), self.len_as_raw, self._io, u"/types/entry/seq/5")

            if self.value_type == AlpinequestTypes.EntryType.raw_value:
                pass
                self.as_raw = self._io.read_bytes(self.len_as_raw)

            if self.value_type == AlpinequestTypes.EntryType.text_value:
                pass
                self.as_text = (self._io.read_bytes(self.type_or_len)).decode(u"UTF-8", "surrogateescape")



        def _fetch_instances(self):
            pass
            self.key._fetch_instances()
            if self.value_type == AlpinequestTypes.EntryType.boolean_value:
                pass

            if self.value_type == AlpinequestTypes.EntryType.long_value:
                pass

            if self.value_type == AlpinequestTypes.EntryType.double_value:
                pass

            if self.value_type == AlpinequestTypes.EntryType.raw_value:
                pass

            if self.value_type == AlpinequestTypes.EntryType.raw_value:
                pass

            if self.value_type == AlpinequestTypes.EntryType.text_value:
                pass


        @property
        def value_type(self):
            """Which of the `as_…` fields is present."""
            if hasattr(self, '_m_value_type'):
                return self._m_value_type

            self._m_value_type = KaitaiStream.resolve_enum(AlpinequestTypes.EntryType, (-(self.type_or_len) if self.type_or_len < 0 else 0))
            return getattr(self, '_m_value_type', None)


    class EntryList(KaitaiStruct):
        """Named values. Unlike in current landmark files, no version follows them."""
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestTypes.EntryList, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.num_entries = self._io.read_s4be()
            if not self.num_entries >= -1:
                raise kaitaistruct.ValidationLessThanError(-1, self.num_entries, self._io, u"/types/entry_list/seq/0")
            if not self.num_entries <= ((self._io.size() - self._io.pos()) // 8):
                raise kaitaistruct.ValidationGreaterThanError(((self._io.size() - self._io.pos()) // 8), self.num_entries, self._io, u"/types/entry_list/seq/0")
            if self.has_entries:
                pass
                self.entries = []
                for i in self._io.repeat(self, "entries", self.num_entries, False):
                    self.entries.append(AlpinequestTypes.Entry(self._io, self, self._root))




        def _fetch_instances(self):
            pass
            if self.has_entries:
                pass
                for i in range(len(self.entries)):
                    pass
                    self.entries[i]._fetch_instances()



        @property
        def has_entries(self):
            """False if the list is marked as missing, which differs from empty."""
            if hasattr(self, '_m_has_entries'):
                return self._m_has_entries

            self._m_has_entries = self.num_entries != -1
            return getattr(self, '_m_has_entries', None)


    class Extension(KaitaiStruct):
        """A named group of entries."""
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestTypes.Extension, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.name = AlpinequestTypes.Text(self._io, self, self._root)
            self.content = AlpinequestTypes.EntryList(self._io, self, self._root)


        def _fetch_instances(self):
            pass
            self.name._fetch_instances()
            self.content._fetch_instances()


    class FirstPosition(KaitaiStruct):
        """A copy of the first coordinates of a file, for listing it without reading it."""
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestTypes.FirstPosition, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.lon = self._io.read_s4be()
            self.lat = self._io.read_s4be()


        def _fetch_instances(self):
            pass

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


    class Location(KaitaiStruct):
        """A position whose size tells which fields it has. Sizes vary within a segment (seen)."""
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestTypes.Location, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.len_body = self._io.read_s4be()
            if not self.len_body >= 20:
                raise kaitaistruct.ValidationLessThanError(20, self.len_body, self._io, u"/types/location/seq/0")
            if not self.len_body <= (self._io.size() - self._io.pos()):
                raise kaitaistruct.ValidationGreaterThanError((self._io.size() - self._io.pos()), self.len_body, self._io, u"/types/location/seq/0")
            self._raw_body = self._io.read_bytes(self.len_body)
            _io__raw_body = self._io.substream(self._raw_body)
            self.body = AlpinequestTypes.LocationBody(_io__raw_body, self, self._root)


        def _fetch_instances(self):
            pass
            self.body._fetch_instances()


    class LocationBody(KaitaiStruct):
        """The document prints the no-value marks with eight nines, while other
        implementations use nine for landmark files (read). Both mean absent in
        both families; write eight in recorder files and nine in landmark files
        (decided).
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestTypes.LocationBody, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.lon = self._io.read_s4be()
            self.lat = self._io.read_s4be()
            if not self.lat >= -900000000:
                raise kaitaistruct.ValidationLessThanError(-900000000, self.lat, self._io, u"/types/location_body/seq/1")
            if not self.lat <= 900000000:
                raise kaitaistruct.ValidationGreaterThanError(900000000, self.lat, self._io, u"/types/location_body/seq/1")
            self.elevation = self._io.read_s4be()
            self.time = self._io.read_s8be()
            if self._io.size() >= 24:
                pass
                self.accuracy = self._io.read_s4be()

            if self._io.size() >= 28:
                pass
                self.pressure = self._io.read_s4be()

            self.extra = self._io.read_bytes_full()


        def _fetch_instances(self):
            pass
            if self._io.size() >= 24:
                pass

            if self._io.size() >= 28:
                pass


        @property
        def accuracy_m(self):
            """Horizontal uncertainty in metres."""
            if hasattr(self, '_m_accuracy_m'):
                return self._m_accuracy_m

            if self.has_accuracy:
                pass
                self._m_accuracy_m = self.accuracy

            return getattr(self, '_m_accuracy_m', None)

        @property
        def elevation_m(self):
            """Metres above the WGS84 ellipsoid, not above sea level."""
            if hasattr(self, '_m_elevation_m'):
                return self._m_elevation_m

            if self.has_elevation:
                pass
                self._m_elevation_m = self.elevation / 1000.0

            return getattr(self, '_m_elevation_m', None)

        @property
        def has_accuracy(self):
            """False if the field is missing or 0."""
            if hasattr(self, '_m_has_accuracy'):
                return self._m_has_accuracy

            self._m_has_accuracy =  ((self._io.size() >= 24) and (self.accuracy != 0)) 
            return getattr(self, '_m_has_accuracy', None)

        @property
        def has_elevation(self):
            """False for either no-value mark."""
            if hasattr(self, '_m_has_elevation'):
                return self._m_has_elevation

            self._m_has_elevation =  ((self.elevation != -99999999) and (self.elevation != -999999999)) 
            return getattr(self, '_m_has_elevation', None)

        @property
        def has_pressure(self):
            """False if the field is missing or holds either no-value mark."""
            if hasattr(self, '_m_has_pressure'):
                return self._m_has_pressure

            self._m_has_pressure =  ((self._io.size() >= 28) and (self.pressure != 99999999) and (self.pressure != 999999999)) 
            return getattr(self, '_m_has_pressure', None)

        @property
        def has_time(self):
            """False for a time of 0."""
            if hasattr(self, '_m_has_time'):
                return self._m_has_time

            self._m_has_time = self.time != 0
            return getattr(self, '_m_has_time', None)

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

        @property
        def pressure_hpa(self):
            """Air pressure in hectopascals."""
            if hasattr(self, '_m_pressure_hpa'):
                return self._m_pressure_hpa

            if self.has_pressure:
                pass
                self._m_pressure_hpa = self.pressure / 1000.0

            return getattr(self, '_m_pressure_hpa', None)

        @property
        def time_ms(self):
            """Milliseconds since 1970-01-01 UTC."""
            if hasattr(self, '_m_time_ms'):
                return self._m_time_ms

            if self.has_time:
                pass
                self._m_time_ms = self.time

            return getattr(self, '_m_time_ms', None)


    class LocationList(KaitaiStruct):
        """A run of positions."""
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestTypes.LocationList, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.num_locations = self._io.read_s4be()
            if not self.num_locations >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.num_locations, self._io, u"/types/location_list/seq/0")
            if not self.num_locations <= ((self._io.size() - self._io.pos()) // 24):
                raise kaitaistruct.ValidationGreaterThanError(((self._io.size() - self._io.pos()) // 24), self.num_locations, self._io, u"/types/location_list/seq/0")
            self.locations = []
            for i in self._io.repeat(self, "locations", self.num_locations, False):
                self.locations.append(AlpinequestTypes.Location(self._io, self, self._root))



        def _fetch_instances(self):
            pass
            for i in range(len(self.locations)):
                pass
                self.locations[i]._fetch_instances()



    class Metadata(KaitaiStruct):
        """What describes a file, a segment or a waypoint."""
        def __init__(self, is_extensible, _io, _parent=None, _root=None):
            super(AlpinequestTypes.Metadata, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self.is_extensible = is_extensible
            self._read()

        def _read(self):
            self.content = AlpinequestTypes.EntryList(self._io, self, self._root)
            if self.is_extensible:
                pass
                self.num_extensions = self._io.read_s4be()
                if not self.num_extensions >= -1:
                    raise kaitaistruct.ValidationLessThanError(-1, self.num_extensions, self._io, u"/types/metadata/seq/1")
                if not self.num_extensions <= ((self._io.size() - self._io.pos()) // 8):
                    raise kaitaistruct.ValidationGreaterThanError(((self._io.size() - self._io.pos()) // 8), self.num_extensions, self._io, u"/types/metadata/seq/1")

            if self.has_extensions:
                pass
                self.extensions = []
                for i in self._io.repeat(self, "extensions", self.num_extensions, False):
                    self.extensions.append(AlpinequestTypes.Extension(self._io, self, self._root))




        def _fetch_instances(self):
            pass
            self.content._fetch_instances()
            if self.is_extensible:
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

            self._m_has_extensions =  ((self.is_extensible) and (self.num_extensions != -1)) 
            return getattr(self, '_m_has_extensions', None)


    class Text(KaitaiStruct):
        """A string with its length in front."""
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestTypes.Text, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.len_value = self._io.read_s4be()
            if not self.len_value >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.len_value, self._io, u"/types/text/seq/0")
            if not self.len_value <= (self._io.size() - self._io.pos()):
                raise kaitaistruct.ValidationGreaterThanError((self._io.size() - self._io.pos()), self.len_value, self._io, u"/types/text/seq/0")
            self.value = (self._io.read_bytes(self.len_value)).decode(u"UTF-8", "surrogateescape")


        def _fetch_instances(self):
            pass


    class TravelSummary(KaitaiStruct):
        """Figures that the app keeps in the header of a track or a route."""
        def __init__(self, _io, _parent=None, _root=None):
            super(AlpinequestTypes.TravelSummary, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.start_time_ms = self._io.read_s8be()
            self.length_m = self._io.read_f8be()
            self.slope_length_m = self._io.read_f8be()
            self.gain_m = self._io.read_f8be()
            self.duration_ms = self._io.read_s8be()


        def _fetch_instances(self):
            pass

        @property
        def has_start_time(self):
            """False for a time of 0."""
            if hasattr(self, '_m_has_start_time'):
                return self._m_has_start_time

            self._m_has_start_time = self.start_time_ms != 0
            return getattr(self, '_m_has_start_time', None)


    class Waypoint(KaitaiStruct):
        """A position with a description."""
        def __init__(self, is_extensible, _io, _parent=None, _root=None):
            super(AlpinequestTypes.Waypoint, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self.is_extensible = is_extensible
            self._read()

        def _read(self):
            self.metadata = AlpinequestTypes.Metadata(self.is_extensible, self._io, self, self._root)
            self.location = AlpinequestTypes.Location(self._io, self, self._root)


        def _fetch_instances(self):
            pass
            self.metadata._fetch_instances()
            self.location._fetch_instances()


    class WaypointList(KaitaiStruct):
        """A run of described positions."""
        def __init__(self, is_extensible, _io, _parent=None, _root=None):
            super(AlpinequestTypes.WaypointList, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self.is_extensible = is_extensible
            self._read()

        def _read(self):
            self.num_waypoints = self._io.read_s4be()
            if not self.num_waypoints >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.num_waypoints, self._io, u"/types/waypoint_list/seq/0")
            if not self.num_waypoints <= ((self._io.size() - self._io.pos()) // 28):
                raise kaitaistruct.ValidationGreaterThanError(((self._io.size() - self._io.pos()) // 28), self.num_waypoints, self._io, u"/types/waypoint_list/seq/0")
            self.waypoints = []
            for i in self._io.repeat(self, "waypoints", self.num_waypoints, False):
                self.waypoints.append(AlpinequestTypes.Waypoint(self.is_extensible, self._io, self, self._root))



        def _fetch_instances(self):
            pass
            for i in range(len(self.waypoints)):
                pass
                self.waypoints[i]._fetch_instances()




