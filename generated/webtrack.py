# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO
from enum import IntEnum


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class Webtrack(KaitaiStruct):
    """Segments of delta-coded points with a running distance, a summary, and named
    waypoints. The format holds no times. Heights are above the EGM96 geoid.
    
    All five versions were checked against files from the reference encoder. The
    format document prints version 0.0.1 and Web Mercator examples, yet its text
    (degrees × 1e5) describes 0.2.0; it does not cover 1.0.0 or 2.0.0.
    
    New files are 0.2.0 unless the user asks otherwise (decided), although the
    author's current web reader opens only 2.0.0. Input that needs more segments,
    waypoints or distance than the fields hold is an error (decided).
    
    .. seealso::
       Source - https://github.com/ExploreWilder/WebTrack.js
    """

    class ElevationModel(IntEnum):
        srtm = 69
        none = 70
        aster = 71
        de_ferranti_1 = 74
        de_ferranti_3 = 75
        mapbox = 77
    def __init__(self, _io, _parent=None, _root=None):
        super(Webtrack, self).__init__(_io)
        self._parent = _parent
        self._root = _root or self
        self._read()

    def _read(self):
        self.magic = self._io.read_bytes(13)
        if not self.magic == b"\x77\x65\x62\x74\x72\x61\x63\x6B\x2D\x62\x69\x6E\x3A":
            raise kaitaistruct.ValidationNotEqualError(b"\x77\x65\x62\x74\x72\x61\x63\x6B\x2D\x62\x69\x6E\x3A", self.magic, self._io, u"/seq/0")
        self.version = (self._io.read_bytes(5)).decode(u"ASCII", "surrogateescape")
        if not  ((self.version == u"0.0.1") or (self.version == u"0.1.0") or (self.version == u"0.2.0") or (self.version == u"1.0.0") or (self.version == u"2.0.0")) :
            raise kaitaistruct.ValidationNotAnyOfError(self.version, self._io, u"/seq/1")
        self.separator = self._io.read_bytes(1)
        if not self.separator == b"\x3A":
            raise kaitaistruct.ValidationNotEqualError(b"\x3A", self.separator, self._io, u"/seq/2")
        self.num_segments = self._io.read_u1()
        self.num_waypoints = self._io.read_u2be()
        self.segment_headers = []
        for i in range(self.num_segments):
            self.segment_headers.append(Webtrack.SegmentHeader(i, self._io, self, self._root))

        if self.num_segments > 0:
            pass
            self.track_info = Webtrack.TrackSummary(self._io, self, self._root)

        self.segments = []
        for i in range(self.num_segments):
            self.segments.append(Webtrack.Segment(i, self._io, self, self._root))

        self.waypoints = []
        for i in range(self.num_waypoints):
            self.waypoints.append(Webtrack.Waypoint(self._io, self, self._root))

        self.trailing = self._io.read_bytes_full()


    def _fetch_instances(self):
        pass
        for i in range(len(self.segment_headers)):
            pass
            self.segment_headers[i]._fetch_instances()

        if self.num_segments > 0:
            pass
            self.track_info._fetch_instances()

        for i in range(len(self.segments)):
            pass
            self.segments[i]._fetch_instances()

        for i in range(len(self.waypoints)):
            pass
            self.waypoints[i]._fetch_instances()


    class ActivityLength(KaitaiStruct):
        """The distance covered by one means of travel."""
        def __init__(self, _io, _parent=None, _root=None):
            super(Webtrack.ActivityLength, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.activity = (self._io.read_bytes(2)).decode(u"ASCII", "surrogateescape")
            self.length_m = self._io.read_u4be()


        def _fetch_instances(self):
            pass


    class ActivityProbe(KaitaiStruct):
        """One step of the search for an activity's first use. Takes no bytes."""
        def __init__(self, index, activity, _io, _parent=None, _root=None):
            super(Webtrack.ActivityProbe, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self.index = index
            self.activity = activity
            self._read()

        def _read(self):
            pass


        def _fetch_instances(self):
            pass

        @property
        def is_repeat(self):
            """True if a header from this one on, and before the searching one, has the code."""
            if hasattr(self, '_m_is_repeat'):
                return self._m_is_repeat

            self._m_is_repeat = (False if self.index == self._parent.index else  ((self._root.segment_headers[self.index].activity == self.activity) or (self._parent.activity_search[self.index + 1].is_repeat)) )
            return getattr(self, '_m_is_repeat', None)


    class ElevationSummary(KaitaiStruct):
        """Figures over the segments that have heights."""
        def __init__(self, _io, _parent=None, _root=None):
            super(Webtrack.ElevationSummary, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.min_m = self._io.read_s2be()
            self.max_m = self._io.read_s2be()
            self.gain_m = self._io.read_u4be()
            self.loss_m = self._io.read_u4be()


        def _fetch_instances(self):
            pass


    class FirstPoint(KaitaiStruct):
        """Where a segment starts."""
        def __init__(self, has_elevation, _io, _parent=None, _root=None):
            super(Webtrack.FirstPoint, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self.has_elevation = has_elevation
            self._read()

        def _read(self):
            self.position = Webtrack.Position(self._io, self, self._root)
            _on = self._root.version
            if _on == u"2.0.0":
                pass
                self.distance = self._io.read_u4be()
            else:
                pass
                self.distance = self._io.read_u2be()
            if self.has_elevation:
                pass
                self.elevation_m = self._io.read_s2be()



        def _fetch_instances(self):
            pass
            self.position._fetch_instances()
            _on = self._root.version
            if _on == u"2.0.0":
                pass
            else:
                pass
            if self.has_elevation:
                pass


        @property
        def distance_m(self):
            """Metres from the start of the first segment."""
            if hasattr(self, '_m_distance_m'):
                return self._m_distance_m

            self._m_distance_m = self.distance * 10.0
            return getattr(self, '_m_distance_m', None)


    class NextPoint(KaitaiStruct):
        """A step along a segment. Each offset is the difference of two positions
        that were rounded first, half away from zero, so summing them never drifts.
        """
        def __init__(self, has_elevation, _io, _parent=None, _root=None):
            super(Webtrack.NextPoint, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self.has_elevation = has_elevation
            self._read()

        def _read(self):
            self.lon_offset = self._io.read_s2be()
            self.lat_offset = self._io.read_s2be()
            _on = self._root.version
            if _on == u"2.0.0":
                pass
                self.distance = self._io.read_u4be()
            else:
                pass
                self.distance = self._io.read_u2be()
            if self.has_elevation:
                pass
                self.elevation_m = self._io.read_s2be()



        def _fetch_instances(self):
            pass
            _on = self._root.version
            if _on == u"2.0.0":
                pass
            else:
                pass
            if self.has_elevation:
                pass


        @property
        def distance_m(self):
            """Metres from the start of the first segment."""
            if hasattr(self, '_m_distance_m'):
                return self._m_distance_m

            self._m_distance_m = self.distance * 10.0
            return getattr(self, '_m_distance_m', None)

        @property
        def lat_offset_deg(self):
            """Northward step in degrees."""
            if hasattr(self, '_m_lat_offset_deg'):
                return self._m_lat_offset_deg

            if (not (self._root.is_mercator)):
                pass
                self._m_lat_offset_deg = self.lat_offset / 100000.0

            return getattr(self, '_m_lat_offset_deg', None)

        @property
        def lon_offset_deg(self):
            """Eastward step in degrees. Sum the integers, then scale, to stay exact."""
            if hasattr(self, '_m_lon_offset_deg'):
                return self._m_lon_offset_deg

            if (not (self._root.is_mercator)):
                pass
                self._m_lon_offset_deg = self.lon_offset / 100000.0

            return getattr(self, '_m_lon_offset_deg', None)


    class Position(KaitaiStruct):
        """Absolute coordinates, longitude first."""
        def __init__(self, _io, _parent=None, _root=None):
            super(Webtrack.Position, self).__init__(_io)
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

            if (not (self._root.is_mercator)):
                pass
                self._m_lat_deg = self.lat / 100000.0

            return getattr(self, '_m_lat_deg', None)

        @property
        def lon_deg(self):
            """Degrees east."""
            if hasattr(self, '_m_lon_deg'):
                return self._m_lon_deg

            if (not (self._root.is_mercator)):
                pass
                self._m_lon_deg = self.lon / 100000.0

            return getattr(self, '_m_lon_deg', None)

        @property
        def x_m(self):
            """Web Mercator easting in metres."""
            if hasattr(self, '_m_x_m'):
                return self._m_x_m

            if self._root.is_mercator:
                pass
                self._m_x_m = self.lon

            return getattr(self, '_m_x_m', None)

        @property
        def y_m(self):
            """Web Mercator northing in metres."""
            if hasattr(self, '_m_y_m'):
                return self._m_y_m

            if self._root.is_mercator:
                pass
                self._m_y_m = self.lat

            return getattr(self, '_m_y_m', None)


    class Segment(KaitaiStruct):
        """An unbroken line, into which the segments of one GPX track are joined. A
        writer starts a new one where heights come or go, and also (decided) where
        a step does not fit two bytes.
        """
        def __init__(self, index, _io, _parent=None, _root=None):
            super(Webtrack.Segment, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self.index = index
            self._read()

        def _read(self):
            if self._root.segment_headers[self.index].num_points > 0:
                pass
                self.first_point = Webtrack.FirstPoint(self._root.segment_headers[self.index].elevation_model != Webtrack.ElevationModel.none, self._io, self, self._root)

            if self._root.segment_headers[self.index].num_points > 0:
                pass
                self.next_points = []
                for i in range(self._root.segment_headers[self.index].num_points - 1):
                    self.next_points.append(Webtrack.NextPoint(self._root.segment_headers[self.index].elevation_model != Webtrack.ElevationModel.none, self._io, self, self._root))




        def _fetch_instances(self):
            pass
            if self._root.segment_headers[self.index].num_points > 0:
                pass
                self.first_point._fetch_instances()

            if self._root.segment_headers[self.index].num_points > 0:
                pass
                for i in range(len(self.next_points)):
                    pass
                    self.next_points[i]._fetch_instances()




    class SegmentHeader(KaitaiStruct):
        """What one segment holds."""
        def __init__(self, index, _io, _parent=None, _root=None):
            super(Webtrack.SegmentHeader, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self.index = index
            self._read()

        def _read(self):
            if self._root.has_activities:
                pass
                self.activity = (self._io.read_bytes(2)).decode(u"ASCII", "surrogateescape")

            self.elevation_model = KaitaiStream.resolve_enum(Webtrack.ElevationModel, self._io.read_u1())
            if not isinstance(self.elevation_model, Webtrack.ElevationModel):
                raise kaitaistruct.ValidationNotInEnumError(self.elevation_model, self._io, u"/types/segment_header/seq/1")
            self.num_points = self._io.read_u4be()
            _ = self.num_points
            if not _ <= ((self._io.size() - self._io.pos()) // 6):
                raise kaitaistruct.ValidationExprError(self.num_points, self._io, u"/types/segment_header/seq/2")


        def _fetch_instances(self):
            pass
            if self._root.has_activities:
                pass

            _ = self.activity_search
            if hasattr(self, '_m_activity_search'):
                pass
                for i in range(len(self._m_activity_search)):
                    pass
                    self._m_activity_search[i]._fetch_instances()



        @property
        def activity_search(self):
            """Reads no bytes. One probe for this header and for each before it."""
            if hasattr(self, '_m_activity_search'):
                return self._m_activity_search

            if self._root.has_activities:
                pass
                _pos = self._io.pos()
                self._io.seek(0)
                self._m_activity_search = []
                for i in range(self.index + 1):
                    self._m_activity_search.append(Webtrack.ActivityProbe(i, self.activity, self._io, self, self._root))

                self._io.seek(_pos)

            return getattr(self, '_m_activity_search', None)

        @property
        def has_elevation(self):
            """True if every point of the segment has a height; otherwise none has."""
            if hasattr(self, '_m_has_elevation'):
                return self._m_has_elevation

            self._m_has_elevation = self.elevation_model != Webtrack.ElevationModel.none
            return getattr(self, '_m_has_elevation', None)

        @property
        def has_elevation_so_far(self):
            """True if this segment or an earlier one has heights."""
            if hasattr(self, '_m_has_elevation_so_far'):
                return self._m_has_elevation_so_far

            self._m_has_elevation_so_far = (self.has_elevation if self.index == 0 else  ((self.has_elevation) or (self._root.segment_headers[self.index - 1].has_elevation_so_far)) )
            return getattr(self, '_m_has_elevation_so_far', None)

        @property
        def num_activities_so_far(self):
            """Distinct activity codes in this header and the earlier ones."""
            if hasattr(self, '_m_num_activities_so_far'):
                return self._m_num_activities_so_far

            if self._root.has_activities:
                pass
                self._m_num_activities_so_far = (0 if self.index == 0 else self._root.segment_headers[self.index - 1].num_activities_so_far) + (0 if self.activity_search[0].is_repeat else 1)

            return getattr(self, '_m_num_activities_so_far', None)


    class TrackSummary(KaitaiStruct):
        """A summary made by the encoder. Keep it on a rewrite: the reference encoder
        uses the equatorial radius, so its lengths are 0.11 % long, and some 0.2.0
        files count the gaps between segments (seen). New figures use the mean
        radius, 6371008.8 m, on unrounded points.
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(Webtrack.TrackSummary, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.length_m = self._io.read_u4be()
            if  ((self._root.has_activities) and (self._root.segment_headers[-1].num_activities_so_far > 1)) :
                pass
                self.activity_lengths = []
                for i in range(self._root.segment_headers[-1].num_activities_so_far):
                    self.activity_lengths.append(Webtrack.ActivityLength(self._io, self, self._root))


            if self._root.segment_headers[-1].has_elevation_so_far:
                pass
                self.elevation = Webtrack.ElevationSummary(self._io, self, self._root)



        def _fetch_instances(self):
            pass
            if  ((self._root.has_activities) and (self._root.segment_headers[-1].num_activities_so_far > 1)) :
                pass
                for i in range(len(self.activity_lengths)):
                    pass
                    self.activity_lengths[i]._fetch_instances()


            if self._root.segment_headers[-1].has_elevation_so_far:
                pass
                self.elevation._fetch_instances()



    class Waypoint(KaitaiStruct):
        """A named place."""
        def __init__(self, _io, _parent=None, _root=None):
            super(Webtrack.Waypoint, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.position = Webtrack.Position(self._io, self, self._root)
            if  ((self._root.has_activities) and (self._root.num_segments > 0)) :
                pass
                self.nearest_point = self._io.read_u4be()

            self.elevation_model = KaitaiStream.resolve_enum(Webtrack.ElevationModel, self._io.read_u1())
            if not isinstance(self.elevation_model, Webtrack.ElevationModel):
                raise kaitaistruct.ValidationNotInEnumError(self.elevation_model, self._io, u"/types/waypoint/seq/2")
            if self.has_elevation:
                pass
                self.elevation_m = self._io.read_s2be()

            self.symbol = (self._io.read_bytes_term(10, False, True, True)).decode(u"UTF-8", "surrogateescape")
            self.name = (self._io.read_bytes_term(10, False, True, True)).decode(u"UTF-8", "surrogateescape")


        def _fetch_instances(self):
            pass
            self.position._fetch_instances()
            if  ((self._root.has_activities) and (self._root.num_segments > 0)) :
                pass

            if self.has_elevation:
                pass


        @property
        def has_elevation(self):
            """True if a height is stored."""
            if hasattr(self, '_m_has_elevation'):
                return self._m_has_elevation

            self._m_has_elevation = self.elevation_model != Webtrack.ElevationModel.none
            return getattr(self, '_m_has_elevation', None)

        @property
        def has_nearest_point(self):
            """True if `nearest_point` is stored and names a point."""
            if hasattr(self, '_m_has_nearest_point'):
                return self._m_has_nearest_point

            self._m_has_nearest_point =  ((self._root.has_activities) and (self._root.num_segments > 0) and (self.nearest_point != 0)) 
            return getattr(self, '_m_has_nearest_point', None)


    @property
    def has_activities(self):
        """True where segments carry an activity and waypoints a nearest point."""
        if hasattr(self, '_m_has_activities'):
            return self._m_has_activities

        self._m_has_activities =  ((self.version == u"1.0.0") or (self.version == u"2.0.0")) 
        return getattr(self, '_m_has_activities', None)

    @property
    def is_mercator(self):
        """True where coordinates are EPSG:3857 metres on a sphere of radius
        R = 6378137 m: longitude = x / R and latitude = atan(sinh(y / R)), in
        radians. Kaitai has no such functions, so these versions have instances in
        metres, not degrees. A writer that follows the document to the letter
        labels degrees as 0.0.1. Take the reading that fits the points' cumulated
        distances better; the total alone fits both in a band of latitudes. Warn
        where that is degrees, and where the file cannot tell (decided).
        """
        if hasattr(self, '_m_is_mercator'):
            return self._m_is_mercator

        self._m_is_mercator =  ((self.version == u"0.0.1") or (self.version == u"0.1.0")) 
        return getattr(self, '_m_is_mercator', None)


