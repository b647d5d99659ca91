bintrack_dump: 1
spec: "bgpx"
tree:
  magic: "42475058"
  version: 1094
  tracks:
    - magic: "54524b53"
      list_size: four_bytes
      track_type: ordered
      color: blue
      num_points: 3
      points:
        - {lat: 1509949440, lon: 1509949440, elevation_m: "Infinity", heading: 3019898880, accuracy_m: "NaN:ff800001", vertical_accuracy_m: -0.0, timestamp: "18446744073709551615"}
        - {lat: -1509949440, lon: -1509949440, elevation_m: 1.401298464324817e-45, heading: 0, accuracy_m: 3.4028234663852886e+38, vertical_accuracy_m: 0.0, timestamp: 1}
        - {lat: -1, lon: -1, elevation_m: "NaN", heading: 4294967295, accuracy_m: "NaN", vertical_accuracy_m: "NaN", timestamp: "9007199254740993"}
  trailing: ""
