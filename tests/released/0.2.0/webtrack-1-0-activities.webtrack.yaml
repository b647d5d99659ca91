bintrack_dump: 1
spec: "webtrack"
tree:
  magic: "776562747261636b2d62696e3a"
  version: "1.0.0"
  separator: "3a"
  num_segments: 4
  num_waypoints: 2
  segment_headers:
    - {activity: "S?", elevation_model: none, num_points: 2}
    - {activity: "J7", elevation_model: srtm, num_points: 2}
    - {activity: "S?", elevation_model: none, num_points: 2}
    - {activity: "??", elevation_model: none, num_points: 2}
  track_info:
    length_m: 700
    activity_lengths:
      - {activity: "S?", length_m: 100}
      - {activity: "J7", length_m: 200}
      - {activity: "??", length_m: 300}
    elevation: {min_m: -12, max_m: 950, gain_m: 962, loss_m: 4}
  segments:
    - first_point: {position: {lon: 625000, lat: 4550000}, distance: 0}
      next_points:
        - {lon_offset: 1, lat_offset: 1, distance: 1}
    - first_point: {position: {lon: 625000, lat: 4550001}, distance: 1, elevation_m: 10}
      next_points:
        - {lon_offset: 1, lat_offset: 1, distance: 2, elevation_m: 11}
    - first_point: {position: {lon: 625000, lat: 4550002}, distance: 2}
      next_points:
        - {lon_offset: 1, lat_offset: 1, distance: 3}
    - first_point: {position: {lon: 625000, lat: 4550003}, distance: 3}
      next_points:
        - {lon_offset: 1, lat_offset: 1, distance: 4}
  waypoints:
    - {position: {lon: 625000, lat: 4550000}, nearest_point: 1, elevation_model: none, symbol: "Hut", name: {hex: "436166e9"}}
    - {position: {lon: 0, lat: 0}, nearest_point: 0, elevation_model: none, symbol: "", name: "Far"}
  trailing: ""
