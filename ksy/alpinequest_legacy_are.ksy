meta:
  id: alpinequest_legacy_are
  title: AlpineQuest area, before 2.2.8
  application:
    - AlpineQuest
    - All-In-One OfflineMaps
  file-extension: are
  license: MIT
  ks-version: '0.11'
  imports:
    - alpinequest_types
  endian: be
doc: |
  These files have no magic, so only the extension tells them from the other
  four kinds. No format document covers them.

  The layout was read in other implementations. No such file was at hand.
doc-ref: Independent readers of AlpineQuest files
seq:
  - id: version
    type: s4
    valid: 2
    doc: Revision of the layout. No other is known, so any other is refused.
  - id: len_header
    type: s4
    valid:
      min: 28
      max: (_io.size - _io.pos).as<s4>
    doc: Bytes from the end of this field to the metadata.
  - id: header
    type: file_header
    size: len_header
    doc: What the app shows of a file without reading its points.
  - id: metadata
    type: alpinequest_types::metadata(true)
    doc: Name, description and the like.
  - id: location_list
    type: alpinequest_types::location_list
    doc: The one ring. These files have no holes.
  - id: trailing
    size-eos: true
    doc: Whatever follows the last record. Empty in a well-formed file.
types:
  file_header:
    doc: Figures derived from the body.
    seq:
      - id: total_locations
        type: s4
        doc: A copy of the number of corners. The body's own counts govern.
      - id: first_position
        type: alpinequest_types::first_position
        doc: Where the first point lies.
      - id: perimeter_m
        type: f8
        doc: Metres round the ring.
      - id: area_m2
        type: f8
        doc: Square metres inside the ring.
      - id: extra
        size-eos: true
        doc: Bytes of unknown meaning, to be kept.
