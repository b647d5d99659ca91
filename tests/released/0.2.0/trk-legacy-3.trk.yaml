bintrack_dump: 1
spec: "alpinequest_legacy_trk"
tree:
  version: 3
  len_header: 60
  header:
    total_locations: "auto"
    total_segments: "auto"
    total_waypoints: "auto"
    first_position: {lon: 62500000, lat: 455000000}
    summary:
      start_time_ms: 1700000000000
      length_m: 130.5
      slope_length_m: 0.25
      gain_m: 3.0
      duration_ms: 4000
    extra: ""
  metadata:
    content:
      num_entries: 1
      entries:
        - {key: {len_value: 7, value: "creator"}, type_or_len: 8, as_text: "bintrack"}
    num_extensions: -1
  waypoint_list:
    num_waypoints: 1
    waypoints:
      - {metadata: {content: {num_entries: 1, entries: [{key: {len_value: 4, value: "name"}, type_or_len: 5, as_text: "Cairn"}]}, num_extensions: -1}, location: {len_body: 24, body: {lon: 62501000, lat: 455000700, elevation: 1000001, time: 1700000001000, accuracy: 6, extra: ""}}}
  num_segments: 2
  segments:
    - metadata: {content: {num_entries: 0, entries: []}, num_extensions: -1}
      location_list:
        num_locations: 3
        locations:
          - {len_body: 24, body: {lon: 62500000, lat: 455000000, elevation: 1000000, time: 1700000000000, accuracy: 6, extra: ""}}
          - {len_body: 28, body: {lon: 62501000, lat: 455000700, elevation: 1000001, time: 1700000001000, accuracy: 6, pressure: 880338, extra: ""}}
          - {len_body: 28, body: {lon: 62502000, lat: 455002800, elevation: -999999999, time: 1700000002000, accuracy: 6, pressure: 999999999, extra: ""}}
    - metadata:
        content:
          num_entries: 1
          entries:
            - {key: {len_value: 4, value: "name"}, type_or_len: 7, as_text: "Descent"}
        num_extensions: -1
      location_list:
        num_locations: 2
        locations:
          - {len_body: 24, body: {lon: 62503000, lat: 455006300, elevation: 1000003, time: 1700000003000, accuracy: 0, extra: ""}}
          - {len_body: 30, body: {lon: 62504000, lat: 455011200, elevation: 1000004, time: 1700000004000, accuracy: 6, pressure: 880338, extra: "aabb"}}
  trailing: ""
