meta:
  id: alpinequest_legacy_trk
  title: AlpineQuest track, before 2.2.8
  application:
    - AlpineQuest
    - All-In-One OfflineMaps
  file-extension: trk
  license: MIT
  ks-version: '0.11'
  imports:
    - alpinequest_types
  endian: be
doc: |
  These files have no magic, so only the extension tells them from the other
  four kinds. No format document covers them.

  Both versions were checked against files from the app.
doc-ref: Independent readers of AlpineQuest files
seq:
  - id: version
    type: s4
    valid:
      any-of: [2, 3]
    doc: In version 2 every metadata block ends after its entries; 3 adds extensions (seen).
  - id: len_header
    type: s4
    valid:
      min: 60
      max: (_io.size - _io.pos).as<s4>
    doc: Bytes from the end of this field to the metadata.
  - id: header
    type: file_header
    size: len_header
    doc: What the app shows of a file without reading its points.
  - id: metadata
    type: alpinequest_types::metadata(version >= 3)
    doc: Name, description and the like.
  - id: waypoint_list
    type: alpinequest_types::waypoint_list(version >= 3)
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
  - id: trailing
    size-eos: true
    doc: Whatever follows the last record. Empty in a well-formed file.
types:
  file_header:
    doc: Figures derived from the body.
    seq:
      - id: total_locations
        type: s4
        doc: A copy of the number of positions in all segments. The body's own counts govern.
      - id: total_segments
        type: s4
        doc: A copy of the number of segments. The body's own counts govern.
      - id: total_waypoints
        type: s4
        doc: A copy of the number of marked places. The body's own counts govern.
      - id: first_position
        type: alpinequest_types::first_position
        doc: Where the first point lies.
      - id: summary
        type: alpinequest_types::travel_summary
        doc: Length, climb and times.
      - id: extra
        size-eos: true
        doc: Bytes of unknown meaning, to be kept.
  segment:
    doc: A stretch recorded without a pause.
    seq:
      - id: metadata
        type: alpinequest_types::metadata(_root.version >= 3)
        doc: Usually empty.
      - id: location_list
        type: alpinequest_types::location_list
        doc: The recorded positions.
