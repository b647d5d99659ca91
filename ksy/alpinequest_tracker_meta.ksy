meta:
  id: alpinequest_tracker_meta
  title: AlpineQuest recorder descriptions (tracker.meta)
  application:
    - AlpineQuest
    - All-In-One OfflineMaps
  file-extension: meta
  license: MIT
  ks-version: '0.11'
  imports:
    - alpinequest_types
  endian: be
doc: |
  The names and waypoints of a recording in progress, whose positions are in
  `tracker.data`.

  No real file was at hand. Metadata and waypoints were seen in older `.trk` files.
doc-ref: AlpineQuest's tracker format document
seq:
  - id: records
    type: record
    repeat: eos
    doc: |
      The document lists the track, the segments and the waypoints in turn; any
      order is accepted. Segment records pair up, in turn, with the segments of
      `tracker.data`; if their numbers differ, only warn (decided).
types:
  record:
    doc: A description of the track or of a segment, or a waypoint.
    seq:
      - id: kind
        -orig-id: magic number
        type: s4
        enum: kind
        valid:
          in-enum: true
        doc: What the record describes.
      - id: metadata
        type: alpinequest_types::metadata(true)
        doc: Name, description and the like.
      - id: location
        type: alpinequest_types::location
        if: kind == kind::waypoint
        doc: Where the waypoint is.
enums:
  kind:
    0: track
    1: waypoint
    2: segment
