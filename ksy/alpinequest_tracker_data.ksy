meta:
  id: alpinequest_tracker_data
  title: AlpineQuest recorder positions (tracker.data)
  application:
    - AlpineQuest
    - All-In-One OfflineMaps
  file-extension: data
  license: MIT
  ks-version: '0.11'
  imports:
    - alpinequest_types
  endian: be
doc: |
  The positions of a recording in progress, appended one by one. It can be read
  without its companion `tracker.meta`. A file that was cut short may stop in
  mid-record, and may end in zeros.

  No real file was at hand. The location record was seen in older `.trk` files.
doc-ref: AlpineQuest's tracker format document
seq:
  - id: records
    type: record
    repeat: eos
    doc: Locations that come before the first segment start form a segment too (decided).
types:
  record:
    doc: A position, or the start of a segment.
    seq:
      - id: marker
        -orig-id: magic number
        type: s4
        enum: marker
        valid:
          in-enum: true
        doc: |
          The document prints 200000001 for a segment start, beside 2000000004
          for a location, which looks like a lost zero. Read both spellings,
          keep the one read, and write the printed one in new files (decided).
      - id: location
        type: alpinequest_types::location
        if: marker == marker::location
        doc: The recorded position.
enums:
  marker:
    200000001: {id: segment_start, doc: As the document prints it.}
    2000000001: {id: segment_start_long, doc: With the zero that the document may have lost.}
    2000000004: location
