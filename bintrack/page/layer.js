// One document's points, unpacked from what layers.py makes.
const byId = (id) => document.getElementById(id);
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
const northing = (degrees) => (Math.asinh(Math.tan((degrees * Math.PI) / 180)) * 180) / Math.PI;

function unpacked(Type, base64) {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Type(bytes.buffer);
}

function firstAtLeast(sorted, value) {
  let low = 0, high = sorted.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

class Layer {
  /** It is placed within half a turn of `homeLongitude`, if there is one. */
  constructor(data, homeLongitude) {
    const degrees = (packed) => Float64Array.from(unpacked(Int32Array, packed), (value) => value / 1e7);
    this.data = data;
    this.lat = degrees(data.lat);
    this.lon = degrees(data.lon);
    this.time = unpacked(Float64Array, data.time);
    this.distance = unpacked(Float32Array, data.distance);
    this.series = data.series.map((series) => ({ ...series, values: unpacked(Float32Array, series.values) }));
    this.firstWaypoint = this.lat.length - data.waypoints;
    this.featureEnds = [];
    const runStarts = new Set();
    let end = 0;
    for (const feature of data.features) {
      for (const size of feature.sizes) {
        runStarts.add(end);
        end += size;
      }
      this.featureEnds.push(end);
    }
    this.unwrap(runStarts, homeLongitude ?? this.lon[0]);
    this.places = Array.from(this.lat, (lat, i) => L.latLng(lat, this.lon[i]));
    this.northings = this.lat.map(northing);
  }

  // Take the short way across the antimeridian: along a line from the point before, else from home.
  unwrap(runStarts, home) {
    const { lon } = this;
    for (let i = 0; i < lon.length; i++) {
      const reference = i >= this.firstWaypoint || runStarts.has(i) ? home : lon[i - 1];
      lon[i] += 360 * Math.round((reference - lon[i]) / 360);
    }
  }

  /** The series that have a value somewhere along the lines. */
  get profiles() {
    return this.series.filter(({ values }) => values.subarray(0, this.distance.length).some(Number.isFinite));
  }

  /** The waypoint, or else the point of a line, that is nearest to a place and within `reach` degrees of it. */
  nearest(place, reach) {
    const y = northing(place.lat);
    for (const [from, to, limit] of [[this.firstWaypoint, this.lat.length, reach / 2], [0, this.firstWaypoint, reach]]) {
      let index = -1, least = limit ** 2;
      for (let i = from; i < to; i++) {
        const square = (this.lon[i] - place.lng) ** 2 + (this.northings[i] - y) ** 2;
        if (square < least) [index, least] = [i, square];
      }
      if (index >= 0) return { layer: this, index, square: least };
    }
    return null;
  }

  describe(i) {
    const { names, features } = this.data, date = new Date(this.time[i]);
    const reading = ({ unit, values }) => Number.isFinite(values[i]) && `${+values[i].toFixed(unit === "m" ? 0 : 1)} ${unit}`;
    return [
      names[i] || (i < this.firstWaypoint && features[firstAtLeast(this.featureEnds, i + 1)].name),
      i < this.distance.length && `${(this.distance[i] / 1000).toFixed(2)} km`,
      ...this.series.map(reading),
      !Number.isNaN(+date) && date.toISOString().replace("T", " ").replace(/\.\d+Z/, " UTC"),
      `${this.lat[i].toFixed(5)}, ${this.places[i].wrap().lng.toFixed(5)}`,
    ].filter(Boolean).join("  ·  ");
  }
}
