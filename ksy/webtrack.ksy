meta:
  id: webtrack
  title: WebTrack tracks for web maps
  application: WebTrack.js
  file-extension: webtrack
  license: MIT
  ks-version: '0.11'
  endian: be
doc: |
  Segments of delta-coded points with a running distance, a summary, and named
  waypoints. The format holds no times. Heights are above the EGM96 geoid.

  All five versions were checked against files from the reference encoder. The
  format document prints version 0.0.1 and Web Mercator examples, yet its text
  (degrees × 1e5) describes 0.2.0; it does not cover 1.0.0 or 2.0.0.

  New files are 0.2.0 unless the user asks otherwise (decided), although the
  author's current web reader opens only 2.0.0. Input that needs more segments,
  waypoints or distance than the fields hold is an error (decided).
doc-ref: https://github.com/ExploreWilder/WebTrack.js
seq:
  - id: magic
    contents: 'webtrack-bin:'
  - id: version
    -orig-id: Format Version
    type: str
    size: 5
    encoding: ASCII
    valid:
      any-of: ['"0.0.1"', '"0.1.0"', '"0.2.0"', '"1.0.0"', '"2.0.0"']
    doc: |
      0.0.1 and 0.1.0 store Web Mercator metres, later ones degrees × 1e5.
      1.0.0 adds activities and nearest-point indexes. 2.0.0 widens the running
      distance to four bytes. (All seen.)
  - id: separator
    contents: ':'
  - id: num_segments
    type: u1
    doc: How many headers follow, and later as many point lists.
  - id: num_waypoints
    type: u2
    doc: How many named places end the file.
  - id: segment_headers
    type: segment_header(_index.as<s4>)
    repeat: expr
    repeat-expr: num_segments
    doc: The n-th describes the n-th of `segments`.
  - id: track_info
    -orig-id: Track Information
    type: track_summary
    if: num_segments > 0
    doc: Figures over all segments.
  - id: segments
    type: segment(_index.as<s4>)
    repeat: expr
    repeat-expr: num_segments
    doc: The point lists, in travel order.
  - id: waypoints
    type: waypoint
    repeat: expr
    repeat-expr: num_waypoints
    doc: Named places, each with an absolute position.
  - id: trailing
    size-eos: true
    doc: Whatever follows the last waypoint. Empty in a well-formed file.
instances:
  is_mercator:
    value: version == "0.0.1" or version == "0.1.0"
    doc: |
      True where coordinates are EPSG:3857 metres on a sphere of radius
      R = 6378137 m: longitude = x / R and latitude = atan(sinh(y / R)), in
      radians. Kaitai has no such functions, so these versions have instances in
      metres, not degrees. A writer that follows the document to the letter
      labels degrees as 0.0.1. Take the reading that fits the points' cumulated
      distances better; the total alone fits both in a band of latitudes. Warn
      where that is degrees, and where the file cannot tell (decided).
  has_activities:
    value: version == "1.0.0" or version == "2.0.0"
    doc: True where segments carry an activity and waypoints a nearest point.
types:
  segment_header:
    doc: What one segment holds.
    params:
      - id: index
        type: s4
        doc: Place among the headers, from 0.
    seq:
      - id: activity
        type: str
        size: 2
        encoding: ASCII
        if: _root.has_activities
        doc: |
          Means of travel; not in the format document (seen). Keep codes that
          are not listed. `??` undefined, `A?` packraft, `B?` bus, `C?` car,
          `D?` sled dog, `E?` electric bicycle, `F?` walk (`F1` picnic, `F2`
          easy, `F3` moderate, `F4` difficult, `F5` challenging), `G?` running,
          `H?` hitchhiking, `I?` motorbike, `K?` kayak, `L?` canoe, `M?` motor
          boat, `O?` bicycle, `Q?` snowmobile, `R?` rowing boat, `S?` ski, `T?`
          train, `V?` horse, `W?` sailing boat, `X?` snowshoes, `Y?` swim, `Z?`
          via ferrata (`ZA` easy to `ZE` extremely difficult). The reference
          encoder finds it in a GPX track's description, written as
          `(Webtrack activity: Moderate walk)` in any letter case.
          The author's readers count `??` and `F?` as one activity, so a file must
          not hold both (seen).
      - id: elevation_model
        type: u1
        enum: elevation_model
        valid:
          in-enum: true
        doc: An ASCII letter for the source of the heights, or `F` for none.
      - id: num_points
        type: u4
        valid:
          expr: _.as<s8> <= ((_io.size - _io.pos) / 6).as<s8>
        doc: How many positions the segment has, the first included.
    instances:
      has_elevation:
        value: elevation_model != elevation_model::none
        doc: True if every point of the segment has a height; otherwise none has.
      has_elevation_so_far:
        value: >-
          index == 0 ? has_elevation
          : has_elevation or _root.segment_headers[index - 1].has_elevation_so_far.as<bool>
        doc: True if this segment or an earlier one has heights.
      activity_search:
        pos: 0
        type: activity_probe(_index.as<s4>, activity)
        repeat: expr
        repeat-expr: index + 1
        if: _root.has_activities
        doc: Reads no bytes. One probe for this header and for each before it.
      num_activities_so_far:
        value: >-
          (index == 0 ? 0.as<s4> : _root.segment_headers[index - 1].num_activities_so_far.as<s4>)
          + (activity_search[0].is_repeat ? 0 : 1).as<s4>
        if: _root.has_activities
        doc: Distinct activity codes in this header and the earlier ones.
  activity_probe:
    doc: One step of the search for an activity's first use. Takes no bytes.
    params:
      - id: index
        type: s4
        doc: The header to look at, from 0.
      - id: activity
        type: str
        doc: The code to look for.
    instances:
      is_repeat:
        value: >-
          index == _parent.index ? false
          : _root.segment_headers[index].activity == activity
          or _parent.activity_search[index + 1].is_repeat.as<bool>
        doc: True if a header from this one on, and before the searching one, has the code.
  track_summary:
    doc: |
      A summary made by the encoder. Keep it on a rewrite: the reference encoder
      uses the equatorial radius, so its lengths are 0.11 % long, and some 0.2.0
      files count the gaps between segments (seen). New figures use the mean
      radius, 6371008.8 m, on unrounded points.
    seq:
      - id: length_m
        type: u4
        doc: Metres along all segments, without the gaps between them.
      - id: activity_lengths
        type: activity_length
        repeat: expr
        repeat-expr: _root.segment_headers.last.num_activities_so_far
        if: _root.has_activities and _root.segment_headers.last.num_activities_so_far > 1
        doc: |
          One for each distinct activity, in order of first use, if there are
          several. No count is stored. Not in the format document (seen).
      - id: elevation
        type: elevation_summary
        if: _root.segment_headers.last.has_elevation_so_far
        doc: Missing when no segment has heights.
  activity_length:
    doc: The distance covered by one means of travel.
    seq:
      - id: activity
        type: str
        size: 2
        encoding: ASCII
        doc: A code from the segment headers.
      - id: length_m
        type: u4
        doc: Metres along the segments with that code.
  elevation_summary:
    doc: Figures over the segments that have heights.
    seq:
      - id: min_m
        -orig-id: Minimum Altitude
        type: s2
        doc: Lowest height, in metres above sea level.
      - id: max_m
        -orig-id: Maximum Altitude
        type: s2
        doc: Greatest height, in metres above sea level.
      - id: gain_m
        -orig-id: Elevation Gain
        type: u4
        doc: Sum of all climbs, in metres.
      - id: loss_m
        -orig-id: Elevation Loss
        type: u4
        doc: Sum of all descents, in metres, as a positive number.
  segment:
    doc: |
      An unbroken line, into which the segments of one GPX track are joined. A
      writer starts a new one where heights come or go, and also (decided) where
      a step does not fit two bytes.
    params:
      - id: index
        type: s4
        doc: Place among the segments, from 0.
    seq:
      - id: first_point
        type: first_point(_root.segment_headers[index].elevation_model != elevation_model::none)
        if: _root.segment_headers[index].num_points > 0
        doc: The only absolute position of the segment.
      - id: next_points
        type: next_point(_root.segment_headers[index].elevation_model != elevation_model::none)
        repeat: expr
        repeat-expr: _root.segment_headers[index].num_points - 1
        if: _root.segment_headers[index].num_points > 0
        doc: Each is relative to the point before it.
  first_point:
    doc: Where a segment starts.
    params:
      - id: has_elevation
        type: bool
        doc: Whether a height is stored, from the segment's header.
    seq:
      - id: position
        type: position
        doc: Absolute coordinates.
      - id: distance
        -orig-id: Cumulated Distance
        type:
          switch-on: _root.version
          cases:
            '"2.0.0"': u4
            _: u2
        doc: |
          Tens of metres from the start of the first segment. Each segment
          continues the count, but the jump to it adds nothing. Two bytes end at
          655.35 km.
      - id: elevation_m
        type: s2
        if: has_elevation
        doc: Metres above sea level.
    instances:
      distance_m:
        value: distance.as<f8> * 10.0
        doc: Metres from the start of the first segment.
  next_point:
    doc: |
      A step along a segment. Each offset is the difference of two positions
      that were rounded first, half away from zero, so summing them never drifts.
    params:
      - id: has_elevation
        type: bool
        doc: Whether a height is stored, from the segment's header.
    seq:
      - id: lon_offset
        type: s2
        doc: Eastward step, in degrees × 1e5 or Mercator metres.
      - id: lat_offset
        type: s2
        doc: Northward step, in degrees × 1e5 or Mercator metres.
      - id: distance
        -orig-id: Cumulated Distance
        type:
          switch-on: _root.version
          cases:
            '"2.0.0"': u4
            _: u2
        doc: Tens of metres from the start of the first segment; not an offset.
      - id: elevation_m
        type: s2
        if: has_elevation
        doc: Metres above sea level; not an offset.
    instances:
      lon_offset_deg:
        value: lon_offset.as<f8> / 100000.0
        if: not _root.is_mercator
        doc: Eastward step in degrees. Sum the integers, then scale, to stay exact.
      lat_offset_deg:
        value: lat_offset.as<f8> / 100000.0
        if: not _root.is_mercator
        doc: Northward step in degrees.
      distance_m:
        value: distance.as<f8> * 10.0
        doc: Metres from the start of the first segment.
  position:
    doc: Absolute coordinates, longitude first.
    seq:
      - id: lon
        type: s4
        doc: Degrees east × 1e5, or Mercator metres.
      - id: lat
        type: s4
        doc: Degrees north × 1e5, or Mercator metres.
    instances:
      lon_deg:
        value: lon.as<f8> / 100000.0
        if: not _root.is_mercator
        doc: Degrees east.
      lat_deg:
        value: lat.as<f8> / 100000.0
        if: not _root.is_mercator
        doc: Degrees north.
      x_m:
        value: lon
        if: _root.is_mercator
        doc: Web Mercator easting in metres.
      y_m:
        value: lat
        if: _root.is_mercator
        doc: Web Mercator northing in metres.
  waypoint:
    doc: A named place.
    seq:
      - id: position
        type: position
        doc: Absolute coordinates.
      - id: nearest_point
        type: u4
        if: _root.has_activities and _root.num_segments > 0
        doc: |
          The closest track point, counting from 1 over all segments; 0 if none
          lies within 500 m. Not in the format document (seen). Beside an
          out-and-back track, the reference encoder takes the first pass (seen).
      - id: elevation_model
        type: u1
        enum: elevation_model
        valid:
          in-enum: true
        doc: An ASCII letter for the source of the height, or `F` for none.
      - id: elevation_m
        type: s2
        if: has_elevation
        doc: Metres above sea level.
      - id: symbol
        type: str
        terminator: 10
        encoding: UTF-8
        doc: Name of a map icon, as in GPX `sym`, up to a line feed. May be empty.
      - id: name
        type: str
        terminator: 10
        encoding: UTF-8
        doc: |
          The label, up to a line feed. May be empty. Here and in the symbol, a
          writer turns line feeds into spaces (decided).
    instances:
      has_elevation:
        value: elevation_model != elevation_model::none
        doc: True if a height is stored.
      has_nearest_point:
        value: _root.has_activities and _root.num_segments > 0 and nearest_point != 0
        doc: True if `nearest_point` is stored and names a point.
enums:
  elevation_model:
    0x45:
      id: srtm
      -orig-id: E
      doc: |
        `E`, SRTMGL1 v3. No letter stands for a GPS receiver, so this one is
        also written when the source is unknown (decided). The author's reader of
        0.0.1 and 0.1.0 takes only `E` and `F` (seen).
    0x46: {id: none, -orig-id: F, doc: '`F`, no heights.'}
    0x47: {id: aster, -orig-id: G, doc: '`G`, ASTGTM v3.'}
    0x4a: {id: de_ferranti_1, -orig-id: J, doc: '`J`, de Ferranti, 1 arc second.'}
    0x4b: {id: de_ferranti_3, -orig-id: K, doc: '`K`, de Ferranti, 3 arc seconds.'}
    0x4d: {id: mapbox, -orig-id: M, doc: '`M`, Mapbox.'}
