meta:
  id: alpinequest_legacy_wpt
  title: AlpineQuest waypoint, before 2.2.8
  application:
    - AlpineQuest
    - All-In-One OfflineMaps
  file-extension: wpt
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
      min: 0
      max: (_io.size - _io.pos).as<s4>
    doc: Bytes from the end of this field to the metadata.
  - id: header
    type: file_header
    size: len_header
    doc: What the app shows of a file without reading its points.
  - id: waypoint
    type: alpinequest_types::waypoint(true)
    doc: The one place that the file holds.
  - id: trailing
    size-eos: true
    doc: Whatever follows the last record. Empty in a well-formed file.
types:
  file_header:
    doc: Opaque, and often empty.
    seq:
      - id: extra
        size-eos: true
        doc: Bytes of unknown meaning, to be kept.
