meta:
  id: alpinequest_types
  title: Types shared by the AlpineQuest formats
  application:
    - AlpineQuest
    - All-In-One OfflineMaps
  file-extension:
    - wpt
    - set
    - rte
    - are
    - trk
    - meta
    - data
  license: MIT
  ks-version: '0.11'
  endian: be
doc: |
  Not a file format: the other AlpineQuest specs import it. `text` and `entry`
  serve all of them. The rest serves the recorder and the landmark files from
  before AlpineQuest 2.2.8, which store locations and metadata alike (seen in
  `.trk` files of versions 2 and 3).
doc-ref: AlpineQuest's tracker and landmark format documents
types:
  text:
    doc: A string with its length in front.
    seq:
      - id: len_value
        type: s4
        valid:
          min: 0
          max: (_io.size - _io.pos).as<s4>
        doc: Length in bytes, not characters.
      - id: value
        type: str
        size: len_value
        encoding: UTF-8
        doc: The characters, with no terminator.
  entry:
    doc: |
      A named value. Keys seen: `creator`, `creator_url`, `file_desc`,
      `hardware`, `activity`. Keys read in other implementations: `name`,
      `comment`, `keywords`, `icon`, `color` (text, `#aarrggbb`; a waypoint
      without one takes its set's or folder's). Tracks often lack `name`;
      `file_desc` then serves, and the app exports it as a GPX file's `desc` (seen).
    seq:
      - id: key
        -orig-id: entry name
        type: text
        doc: What the value is called.
      - id: type_or_len
        -orig-id: type of entry
        type: s4
        valid:
          expr: _ == -99 or (_ >= -4 and _ <= (_io.size - _io.pos).as<s4>)
        doc: |
          -1 boolean, -2 long, -3 double, -4 raw bytes. From 0 up the value is
          text, and this is its length in bytes. After -99 no value follows
          (read in one implementation).
      - id: as_boolean
        type: u1
        if: value_type == entry_type::boolean_value
        doc: 0 for false, anything else for true.
      - id: as_long
        type: s8
        if: value_type == entry_type::long_value
        doc: A whole number, in units that depend on the key.
      - id: as_double
        type: f8
        if: value_type == entry_type::double_value
        doc: A real number, in units that depend on the key.
      - id: len_as_raw
        -orig-id: size of data
        type: s4
        valid:
          min: 0
          max: (_io.size - _io.pos).as<s4>
        if: value_type == entry_type::raw_value
        doc: Length in bytes of the raw value.
      - id: as_raw
        size: len_as_raw.as<s4>
        if: value_type == entry_type::raw_value
        doc: Bytes whose meaning depends on the key.
      - id: as_text
        type: str
        size: type_or_len
        encoding: UTF-8
        if: value_type == entry_type::text_value
        doc: The characters, with no terminator.
    instances:
      value_type:
        value: '(type_or_len < 0 ? (-type_or_len).as<s4> : 0.as<s4>).as<s4>'
        enum: entry_type
        doc: Which of the `as_…` fields is present.
  entry_list:
    -orig-id: MetadataContent
    doc: Named values. Unlike in current landmark files, no version follows them.
    seq:
      - id: num_entries
        -orig-id: size of entries
        type: s4
        valid:
          min: -1
          max: ((_io.size - _io.pos) / 8).as<s4>
        doc: |
          A count, although the document calls it a size (seen). -1 for none is
          accepted, as in current landmark files (decided).
      - id: entries
        type: entry
        repeat: expr
        repeat-expr: num_entries
        if: has_entries
        doc: In the order in which the app wrote them.
    instances:
      has_entries:
        value: num_entries != -1
        doc: False if the list is marked as missing, which differs from empty.
  metadata:
    doc: What describes a file, a segment or a waypoint.
    params:
      - id: is_extensible
        type: bool
        doc: |
          False only in `.trk` version 2, whose blocks end after the entries (seen).
          Other converters stop at entries in a segment of that version (seen).
    seq:
      - id: content
        type: entry_list
        doc: The main entries.
      - id: num_extensions
        type: s4
        valid:
          min: -1
          max: ((_io.size - _io.pos) / 8).as<s4>
        if: is_extensible
        doc: How many named groups follow, or -1 for none.
      - id: extensions
        type: extension
        repeat: expr
        repeat-expr: num_extensions
        if: has_extensions
        doc: |
          Further entries, in named groups. No real file has any, and other
          converters stop at them (seen), so write them only to keep a source's.
    instances:
      has_extensions:
        value: is_extensible and num_extensions != -1
        doc: False if the groups are marked as missing, which differs from empty.
  extension:
    -orig-id: MetadataContentExt
    doc: A named group of entries.
    seq:
      - id: name
        type: text
        doc: What the group is called.
      - id: content
        type: entry_list
        doc: The group's entries.
  location:
    doc: A position whose size tells which fields it has. Sizes vary within a segment (seen).
    seq:
      - id: len_body
        type: s4
        valid:
          min: 20
          max: (_io.size - _io.pos).as<s4>
        doc: Bytes after this field. 24 and 28 are seen.
      - id: body
        type: location_body
        size: len_body
        doc: The position and its measurements.
  location_body:
    doc: |
      The document prints the no-value marks with eight nines, while other
      implementations use nine for landmark files (read). Both mean absent in
      both families; write eight in recorder files and nine in landmark files
      (decided).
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
      - id: elevation
        type: s4
        doc: Millimetres above the WGS84 ellipsoid. -99999999 or -999999999 means absent.
      - id: time
        type: s8
        doc: Milliseconds since 1970-01-01 UTC. 0 means absent (decided).
      - id: accuracy
        type: s4
        if: _io.size >= 24
        doc: |
          Horizontal uncertainty in whole metres, where current landmark files
          use centimetres. 0 means absent.
      - id: pressure
        type: s4
        if: _io.size >= 28
        doc: Air pressure in hPa × 1000. 99999999 or 999999999 means absent.
      - id: extra
        size-eos: true
        doc: Bytes past the known fields, to be kept (decided). Empty in all files seen.
    instances:
      lon_deg:
        value: lon.as<f8> / 10000000.0
        doc: Degrees east.
      lat_deg:
        value: lat.as<f8> / 10000000.0
        doc: Degrees north.
      has_elevation:
        value: elevation != -99999999 and elevation != -999999999
        doc: False for either no-value mark.
      elevation_m:
        value: elevation.as<f8> / 1000.0
        if: has_elevation
        doc: Metres above the WGS84 ellipsoid, not above sea level.
      has_time:
        value: time != 0
        doc: False for a time of 0.
      time_ms:
        value: time
        if: has_time
        doc: Milliseconds since 1970-01-01 UTC.
      has_accuracy:
        value: _io.size >= 24 and accuracy != 0
        doc: False if the field is missing or 0.
      accuracy_m:
        value: accuracy
        if: has_accuracy
        doc: Horizontal uncertainty in metres.
      has_pressure:
        value: _io.size >= 28 and pressure != 99999999 and pressure != 999999999
        doc: False if the field is missing or holds either no-value mark.
      pressure_hpa:
        value: pressure.as<f8> / 1000.0
        if: has_pressure
        doc: Air pressure in hectopascals.
  location_list:
    doc: A run of positions.
    seq:
      - id: num_locations
        type: s4
        valid:
          min: 0
          max: ((_io.size - _io.pos) / 24).as<s4>
        doc: How many positions follow.
      - id: locations
        type: location
        repeat: expr
        repeat-expr: num_locations
        doc: In travel order, or in order round a ring.
  waypoint:
    doc: A position with a description.
    params:
      - id: is_extensible
        type: bool
        doc: Passed on to the metadata.
    seq:
      - id: metadata
        type: metadata(is_extensible)
        doc: Name, icon and the like.
      - id: location
        type: location
        doc: Where the place is.
  waypoint_list:
    doc: A run of described positions.
    params:
      - id: is_extensible
        type: bool
        doc: Passed on to each waypoint.
    seq:
      - id: num_waypoints
        type: s4
        valid:
          min: 0
          max: ((_io.size - _io.pos) / 28).as<s4>
        doc: How many places follow.
      - id: waypoints
        type: waypoint(is_extensible)
        repeat: expr
        repeat-expr: num_waypoints
        doc: In a route, in travel order.
  first_position:
    doc: A copy of the first coordinates of a file, for listing it without reading it.
    seq:
      - id: lon
        type: s4
        doc: WGS84 degrees east × 1e7.
      - id: lat
        type: s4
        doc: WGS84 degrees north × 1e7.
    instances:
      lon_deg:
        value: lon.as<f8> / 10000000.0
        doc: Degrees east.
      lat_deg:
        value: lat.as<f8> / 10000000.0
        doc: Degrees north.
  travel_summary:
    doc: Figures that the app keeps in the header of a track or a route.
    seq:
      - id: start_time_ms
        type: s8
        doc: Time of the first point, in milliseconds since 1970-01-01 UTC; 0 for none.
      - id: length_m
        type: f8
        doc: Horizontal distance in metres.
      - id: slope_length_m
        type: f8
        doc: Metres that the slopes add to that distance.
      - id: gain_m
        type: f8
        doc: Total climb in metres.
      - id: duration_ms
        type: s8
        doc: Time taken, in milliseconds.
    instances:
      has_start_time:
        value: start_time_ms != 0
        doc: False for a time of 0.
enums:
  entry_type:
    0: text_value
    1: boolean_value
    2: long_value
    3: double_value
    4: raw_value
    99: no_value
