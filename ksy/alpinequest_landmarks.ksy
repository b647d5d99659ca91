meta:
  id: alpinequest_landmarks
  title: AlpineQuest landmark files, from 2.2.8 on
  application:
    - AlpineQuest
    - All-In-One OfflineMaps
  file-extension:
    - wpt
    - set
    - rte
    - are
    - trk
  license: MIT
  ks-version: '0.11'
  imports:
    - alpinequest_types
  endian: be
doc: |
  A waypoint, a set of waypoints, a route, areas or a track, as written from
  AlpineQuest 2.2.8 and OfflineMaps 3.7 on. Other programs use the same five
  extensions, so go by the first bytes. Files that start with 0 are older: see
  the `alpinequest_legacy_…` specs.

  Only tracks were checked against files from the app. The other four kinds
  rest on the format document.
doc-ref: AlpineQuest's landmark format document
seq:
  - id: magic
    contents: [0x50, 0x50]
  - id: kind
    type: u1
    enum: file_kind
    valid:
      in-enum: true
    doc: What the file holds. The document counts this byte as part of the magic.
  - id: version
    type: u1
    valid: 1
    doc: Revision of the layout. No other is known, so any other is refused.
  - id: len_header
    type: s4
    valid:
      min: 0
      max: (_io.size - _io.pos).as<s4>
    doc: Bytes from the end of this field to the body (seen).
  - id: header
    type:
      switch-on: kind
      cases:
        file_kind::waypoint: opaque_header
        _: metadata_header
    size: len_header
    doc: What the app shows of a file without reading its points.
  - id: body
    type:
      switch-on: kind
      cases:
        file_kind::waypoint: waypoint
        file_kind::waypoint_set: waypoint_list
        file_kind::route: waypoint_list
        file_kind::area: polygon_list
        file_kind::track: track
    doc: The geometry.
  - id: trailing
    size-eos: true
    doc: Whatever follows the last record. Empty in a well-formed file.
types:
  opaque_header:
    doc: The header of a single waypoint, which other implementations skip (read).
    seq:
      - id: extra
        size-eos: true
        doc: Bytes of unknown meaning, to be kept. May be empty.
  metadata_header:
    doc: The header of every kind but a single waypoint.
    seq:
      - id: technical
        type: metadata
        doc: |
          The document leaves the keys open. Seen: `lat` and `lon` (long,
          degrees × 1e7) and `dte` (long, milliseconds) of the first point.
          Write all three; a widely used converter fails without `dte`, which is
          the first time that any point has (seen).
      - id: user
        type: metadata
        doc: Name, description and the like.
      - id: extra
        size-eos: true
        doc: Bytes past the known fields, to be kept. Empty in all files seen.
  metadata:
    doc: |
      What describes a file, a segment, a polygon or a waypoint. The app writes
      an empty one as 0 entries, version 0 and -1 extensions (seen).
    seq:
      - id: content
        type: metadata_content
        doc: The main entries.
      - id: num_extensions
        type: s4
        valid:
          min: -1
          max: ((_io.size - _io.pos) / 8).as<s4>
        if: content.has_entries
        doc: |
          How many named groups follow, or -1 for none. No real file has any, and
          other converters stop at them (seen).
      - id: extensions
        type: extension
        repeat: expr
        repeat-expr: num_extensions
        if: has_extensions
        doc: Further entries, in named groups.
    instances:
      has_extensions:
        value: content.has_entries and num_extensions != -1
        doc: False if the groups are marked as missing, which differs from empty.
  metadata_content:
    doc: Named values and their edit counter.
    seq:
      - id: num_entries
        type: s4
        valid:
          min: -1
          max: ((_io.size - _io.pos) / 8).as<s4>
        doc: How many values follow, or -1 for none.
      - id: entries
        type: alpinequest_types::entry
        repeat: expr
        repeat-expr: num_entries
        if: has_entries
        doc: In the order in which the app wrote them.
      - id: version
        type: s4
        if: has_entries
        doc: Goes up with each edit. It is not the number of entries (seen), so keep it.
    instances:
      has_entries:
        value: num_entries != -1
        doc: False if the list is marked as missing, which differs from empty.
  extension:
    -orig-id: MetadataExtension
    doc: A named group of entries.
    seq:
      - id: name
        type: alpinequest_types::text
        doc: What the group is called.
      - id: content
        type: metadata_content
        doc: The group's entries.
  location:
    doc: A position with any number of measurements.
    seq:
      - id: len_body
        type: s4
        valid:
          min: 8
          max: (_io.size - _io.pos).as<s4>
        doc: Bytes after this field. The document does not say that its own four are left out (seen).
      - id: body
        type: location_body
        size: len_body
        doc: The position and its measurements.
  location_body:
    doc: Coordinates, then tagged values to the end of the location.
    seq:
      - id: lon
        type: s4
        doc: WGS84 degrees east × 1e7.
      - id: lat
        type: s4
        valid:
          min: -900000000
          max: 900000000
        doc: WGS84 degrees north × 1e7, up to ±90°.
      - id: values
        type: location_value
        repeat: eos
        doc: |
          Which are present, and in what order, varies within a segment. Seen,
          by the letters of their types: `etap`, `etabsv`, `etabv`, `etapbsnv`.
    instances:
      lon_deg:
        value: lon.as<f8> / 10000000.0
        doc: Degrees east.
      lat_deg:
        value: lat.as<f8> / 10000000.0
        doc: Degrees north.
  location_value:
    doc: One measurement. It has no length of its own; the type implies it.
    seq:
      - id: tag
        type: u1
        enum: value_type
        doc: An ASCII letter for what was measured.
      - id: value
        type:
          switch-on: tag
          cases:
            value_type::accuracy: accuracy_value
            value_type::battery: battery_value
            value_type::elevation: elevation_value
            value_type::cell: cell_value
            value_type::pressure: pressure_value
            value_type::satellites: satellites_value
            value_type::time: time_value
            value_type::vertical_accuracy: vertical_accuracy_value
            _: unknown_value
        doc: The reading, in the form that the type calls for.
  accuracy_value:
    doc: How far off the position may be.
    seq:
      - id: accuracy
        type: s4
        doc: Horizontal uncertainty in centimetres.
    instances:
      accuracy_m:
        value: accuracy.as<f8> / 100.0
        doc: Horizontal uncertainty in metres.
  battery_value:
    doc: State of the phone, from AlpineQuest 2.2.9b on.
    seq:
      - id: battery_percent
        type: s1
        doc: Charge left, 0 to 100.
  elevation_value:
    doc: The height, which differs from that above sea level by up to about 100 m.
    seq:
      - id: elevation
        type: s4
        doc: |
          Millimetres above the WGS84 ellipsoid. -999999999 means absent (read in
          three implementations).
    instances:
      has_elevation:
        value: elevation != -999999999
        doc: False for the no-value mark.
      elevation_m:
        value: elevation.as<f8> / 1000.0
        if: has_elevation
        doc: Metres above the WGS84 ellipsoid.
  cell_value:
    doc: The mobile network in reach, from AlpineQuest 2.2.9b on.
    seq:
      - id: cell_type
        type: s1
        doc: The generation × 10, plus a protocol number.
      - id: cell_signal
        type: s1
        doc: Strength, from 1 (bad) to 127 (good).
    instances:
      generation:
        value: cell_type / 10
        if: cell_type >= 0
        doc: 4 for 4G, and so on.
      protocol:
        value: cell_type % 10
        if: cell_type >= 0
        doc: The variant within the generation. The document lists none.
  pressure_value:
    doc: A reading of the barometer.
    seq:
      - id: pressure
        type: s4
        doc: Hectopascals × 1000. 999999999 means absent, as in older files (decided).
    instances:
      has_pressure:
        value: pressure != 999999999
        doc: False for the no-value mark.
      pressure_hpa:
        value: pressure.as<f8> / 1000.0
        if: has_pressure
        doc: Hectopascals.
  satellites_value:
    doc: |
      How many satellites of each system the fix used, from AlpineQuest 2.2.9b
      on. The document's bytes are signed; counts are read as unsigned, and
      written only up to 127 (decided).
    seq:
      - id: unidentified
        type: u1
        doc: Satellites of no known system.
      - id: gps
        type: u1
        doc: Satellites of the American system.
      - id: sbas
        type: u1
        doc: Augmentation satellites, such as WAAS and EGNOS.
      - id: glonass
        type: u1
        doc: Satellites of the Russian system.
      - id: qzss
        type: u1
        doc: Satellites of the Japanese system.
      - id: beidou
        type: u1
        doc: Satellites of the Chinese system.
      - id: galileo
        type: u1
        doc: Satellites of the European system.
      - id: irnss
        type: u1
        doc: Satellites of the Indian system.
    instances:
      total:
        value: >-
          unidentified.as<s4> + gps.as<s4> + sbas.as<s4> + glonass.as<s4>
          + qzss.as<s4> + beidou.as<s4> + galileo.as<s4> + irnss.as<s4>
        doc: Satellites of all systems, as in GPX `sat`.
  time_value:
    doc: When the position was taken.
    seq:
      - id: time_ms
        type: s8
        doc: Milliseconds since 1970-01-01 UTC; negative before that.
  vertical_accuracy_value:
    doc: How far off the height may be, from AlpineQuest 2.3.2c on.
    seq:
      - id: vertical_accuracy
        type: s4
        doc: Uncertainty of the height in centimetres.
    instances:
      vertical_accuracy_m:
        value: vertical_accuracy.as<f8> / 100.0
        doc: Uncertainty of the height in metres.
  unknown_value:
    doc: A value of a type not listed. Its length is unknown, so nothing after it can be read.
    seq:
      - id: rest
        size-eos: true
        doc: The remainder of the location, to be kept.
  location_list:
    -orig-id: Locations
    doc: A run of positions.
    seq:
      - id: num_locations
        type: s4
        valid:
          min: 0
          max: ((_io.size - _io.pos) / 12).as<s4>
        doc: How many positions follow.
      - id: locations
        type: location
        repeat: expr
        repeat-expr: num_locations
        doc: In travel order, or in order round a ring.
  waypoint:
    doc: A position with a description.
    seq:
      - id: metadata
        type: metadata
        doc: Name, icon and the like.
      - id: location
        type: location
        doc: Where the place is.
  waypoint_list:
    -orig-id: Waypoints
    doc: A run of described positions.
    seq:
      - id: num_waypoints
        type: s4
        valid:
          min: 0
          max: ((_io.size - _io.pos) / 16).as<s4>
        doc: How many places follow.
      - id: waypoints
        type: waypoint
        repeat: expr
        repeat-expr: num_waypoints
        doc: In a route, in travel order.
  polygon_list:
    -orig-id: AreaPolygons
    doc: The body of an area file.
    seq:
      - id: num_polygons
        type: s4
        valid:
          min: 0
          max: ((_io.size - _io.pos) / 12).as<s4>
        doc: How many areas follow.
      - id: polygons
        type: polygon
        repeat: expr
        repeat-expr: num_polygons
        doc: Separate areas, each with its own description.
  polygon:
    -orig-id: AreaPolygon
    doc: An area. The document says nothing of winding, or of repeating the first point.
    seq:
      - id: metadata
        type: metadata
        doc: Name, colour and the like.
      - id: outline
        type: location_list
        doc: The outer ring.
      - id: num_holes
        type: s4
        valid:
          min: 0
          max: ((_io.size - _io.pos) / 4).as<s4>
        doc: How many inner rings follow.
      - id: holes
        type: location_list
        repeat: expr
        repeat-expr: num_holes
        doc: Rings cut out of the area.
  track:
    doc: The body of a track file.
    seq:
      - id: waypoint_list
        type: waypoint_list
        doc: Places marked along the way.
      - id: num_segments
        type: s4
        valid:
          min: 0
          max: ((_io.size - _io.pos) / 8).as<s4>
        doc: How many stretches follow.
      - id: segments
        type: segment
        repeat: expr
        repeat-expr: num_segments
        doc: In travel order.
  segment:
    -orig-id: TrackSegment
    doc: A stretch recorded without a pause.
    seq:
      - id: metadata
        type: metadata
        doc: Usually empty.
      - id: location_list
        type: location_list
        doc: The recorded positions.
enums:
  file_kind:
    0x0a: {id: waypoint, doc: A `.wpt` file.}
    0x0b: {id: waypoint_set, doc: A `.set` file.}
    0x0c: {id: route, doc: A `.rte` file.}
    0x0d: {id: area, doc: An `.are` file.}
    0x0e: {id: track, doc: A `.trk` file.}
  value_type:
    0x61: accuracy
    0x62: battery
    0x65: elevation
    0x6e: cell
    0x70: pressure
    0x73: satellites
    0x74: time
    0x76: vertical_accuracy
