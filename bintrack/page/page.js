(() => {
  "use strict";
  const COLORS = ["#d6402b", "#1f6fc4", "#2e9149", "#9147b5", "#d98a00", "#00929c"];
  const MAX_MARKERS = 2000, MAX_LABELS = 25, HOVER_PIXELS = 20;
  const PLOT = { left: 58, right: 16, top: 8, bottom: 24 };
  const byId = (id) => document.getElementById(id);
  const data = JSON.parse(byId("data").textContent);

  function column(Type, base64) {
    const text = atob(base64), bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return new Type(bytes.buffer);
  }
  const [lat, lon] = [data.lat, data.lon].map((packed) => Float64Array.from(column(Int32Array, packed), (v) => v / 1e7));
  const ele = column(Float32Array, data.ele), time = column(Float64Array, data.time);
  const distance = column(Float32Array, data.distance);
  const readings = data.readings.map(({ unit, values }) => ({ unit, values: column(Float32Array, values) }));
  const firstWaypoint = lat.length - data.waypoints;

  // Take the short way across the antimeridian: along a line from the point before, else from the first point.
  const runStarts = new Set();
  data.features.flatMap((feature) => feature.sizes).reduce((start, size) => (runStarts.add(start), start + size), 0);
  for (let i = 1; i < lon.length; i++) {
    const reference = i >= firstWaypoint || runStarts.has(i) ? lon[0] : lon[i - 1];
    lon[i] += 360 * Math.round((reference - lon[i]) / 360);
  }
  const places = Array.from(lat, (value, i) => L.latLng(value, lon[i]));

  const map = L.map("map", { preferCanvas: true, zoomSnap: 0.25, maxZoom: 22 });
  L.control.scale({ imperial: false }).addTo(map);
  const hasProfile = ele.subarray(0, distance.length).some(Number.isFinite);
  byId("profile").hidden = !hasProfile;
  if (places.length) map.fitBounds(L.latLngBounds(places), { padding: [40, 40], maxZoom: 18 });
  else map.fitWorld();

  const tiles = L.tileLayer("https://tile.openstreetmap.org/{z}/{x}/{y}.png", {
    maxZoom: 22,
    maxNativeZoom: 19,
    attribution: '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors',
  });
  byId("background").onchange = (event) => (event.target.checked ? tiles.addTo(map) : tiles.remove());

  function drawDots(dots, color) {
    if (dots.length > MAX_MARKERS) {
      // One path of zero-length lines costs far less than a layer for each dot.
      L.polyline(dots.map((dot) => [dot, dot]), { color, weight: 5, smoothFactor: 0, interactive: false }).addTo(map);
      return [];
    }
    const style = { radius: 5, color: "#fff", weight: 1.5, fillColor: color, fillOpacity: 1, interactive: false };
    return dots.map((dot) => L.circleMarker(dot, style).addTo(map));
  }

  const featureEnds = [];
  data.features.forEach((feature, number) => {
    let start = featureEnds[number - 1] || 0;
    const runs = feature.sizes.map((size) => places.slice(start, (start += size)));
    featureEnds.push(start);
    const isNetwork = feature.kind === "network", shape = feature.kind === "area" ? L.polygon : L.polyline;
    for (const own of new Set(feature.colors)) {
      const color = own || COLORS[number % COLORS.length], alike = runs.filter((_, i) => feature.colors[i] === own);
      const lines = isNetwork ? feature.connections.map((pair) => pair.map((i) => runs[0][i])) : alike.filter((run) => run.length > 1);
      // A dark edge keeps the file's own colour, which may be white, visible.
      if (lines.length && own) shape(lines, { color: "#333", weight: 5, fill: false, interactive: false }).addTo(map);
      if (lines.length) shape(lines, { color, weight: 3, interactive: false }).addTo(map);
      drawDots(isNetwork ? runs[0] : alike.filter((run) => run.length === 1).flat(), own ? "#333" : color);
    }
  });
  drawDots(places.slice(firstWaypoint), "#1d2a33").forEach((marker, index, markers) => {
    if (data.waypointColors[index]) marker.setStyle({ fillColor: data.waypointColors[index], color: "#333" });
    const name = data.names[firstWaypoint + index];
    if (!name || markers.length > MAX_LABELS) return;
    // Leaflet would take a string for HTML.
    const label = Object.assign(document.createElement("span"), { textContent: name });
    marker.bindTooltip(label, { permanent: true, direction: "right", offset: [5, 0] });
  });

  const canvas = byId("profile"), total = distance[distance.length - 1] || 1;
  const plotWidth = () => canvas.clientWidth - PLOT.left - PLOT.right;
  const xOf = (metres) => PLOT.left + (plotWidth() * metres) / total;

  function ticks(low, high, wanted) {
    const rough = (high - low) / wanted, power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find((factor) => power * factor >= rough), first = Math.ceil(low / step);
    return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => +((first + i) * step).toPrecision(10));
  }

  function drawProfile() {
    const width = canvas.clientWidth, height = canvas.clientHeight, floor = height - PLOT.bottom;
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    // Only the lowest and highest point of each pixel column can be seen.
    const stretches = [];
    let low = Infinity, high = -Infinity, stretch = null;
    const pixelsPerMetre = plotWidth() / total;
    for (let i = 0; i < distance.length; i++) {
      if (!Number.isFinite(ele[i])) { stretch = null; continue; }
      if (!stretch) stretches.push((stretch = []));
      const x = PLOT.left + Math.round(distance[i] * pixelsPerMetre), last = stretch[stretch.length - 1];
      if (last && last.x === x) [last.low, last.high] = [Math.min(last.low, ele[i]), Math.max(last.high, ele[i])];
      else stretch.push({ x, low: ele[i], high: ele[i] });
      [low, high] = [Math.min(low, ele[i]), Math.max(high, ele[i])];
    }
    const margin = Math.max((high - low) * 0.06, 2);
    const yOf = (metres) => floor - ((floor - PLOT.top) * (metres - low + margin)) / (high - low + 2 * margin);
    pen.font = "11px system-ui, sans-serif";
    for (const value of ticks(low - margin, high + margin, 5)) {
      Object.assign(pen, { fillStyle: "#e3e7ea" }).fillRect(PLOT.left, yOf(value), plotWidth(), 1);
      Object.assign(pen, { fillStyle: "#5b6b77", textAlign: "right" }).fillText(`${value} m`, PLOT.left - 6, yOf(value) + 4);
    }
    for (const value of ticks(0, total / 1000, Math.max(width / 90, 2))) {
      Object.assign(pen, { fillStyle: "#5b6b77", textAlign: "center" }).fillText(`${value} km`, xOf(value * 1000), height - 8);
    }
    Object.assign(pen, { strokeStyle: COLORS[0], fillStyle: `${COLORS[0]}22`, lineWidth: 1.5, lineJoin: "round" });
    for (const pixels of stretches) {
      pen.beginPath();
      for (const { x, low, high } of pixels) (pen.lineTo(x, yOf(low)), pen.lineTo(x, yOf(high)));
      pen.stroke();
      pen.lineTo(pixels[pixels.length - 1].x, floor);
      pen.lineTo(pixels[0].x, floor);
      pen.fill();
    }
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

  // Its own renderer, so that moving it does not redraw the lines.
  const spot = L.circleMarker([0, 0], {
    renderer: L.svg(), className: "spot", radius: 7, color: "#1d2a33", weight: 2, fillColor: "#ffd23f", fillOpacity: 1, interactive: false,
  });
  function show(i) {
    byId("cursor").hidden = i < 0 || i >= distance.length || !hasProfile;
    if (i < 0) return void spot.remove();
    spot.setLatLng(places[i]).addTo(map);
    byId("cursor").style.left = `${xOf(distance[i] || 0)}px`;
    const date = new Date(time[i]);
    byId("readout").textContent = [
      data.names[i] || (i < firstWaypoint && data.features[firstAtLeast(featureEnds, i + 1)].name),
      i < distance.length && `${(distance[i] / 1000).toFixed(2)} km`,
      Number.isFinite(ele[i]) && `${ele[i].toFixed(0)} m`,
      ...readings.map(({ unit, values }) => Number.isFinite(values[i]) && `${+values[i].toFixed(1)} ${unit}`),
      !Number.isNaN(+date) && date.toISOString().replace("T", " ").replace(/\.\d+Z/, " UTC"),
      `${lat[i].toFixed(5)}, ${places[i].wrap().lng.toFixed(5)}`,
    ].filter(Boolean).join("  ·  ");
  }

  const northing = (degrees) => (Math.asinh(Math.tan((degrees * Math.PI) / 180)) * 180) / Math.PI;
  const northings = lat.map(northing);
  function nearest(from, to, at, pixels) {
    const y = northing(at.lat);
    let best = -1, least = ((pixels * 360) / 256 / 2 ** map.getZoom()) ** 2;
    for (let i = from; i < to; i++) {
      const square = (lon[i] - at.lng) ** 2 + (northings[i] - y) ** 2;
      if (square < least) [best, least] = [i, square];
    }
    return best;
  }
  map.on("mousemove click", ({ latlng }) => {
    const waypoint = nearest(firstWaypoint, lat.length, latlng, HOVER_PIXELS / 2);
    show(waypoint >= 0 ? waypoint : nearest(0, firstWaypoint, latlng, HOVER_PIXELS));
  });
  if (hasProfile) {
    canvas.onpointermove = (event) => {
      const metres = ((event.offsetX - PLOT.left) / plotWidth()) * total, after = firstAtLeast(distance, metres);
      show(after > 0 && metres - distance[after - 1] < distance[after] - metres ? after - 1 : after);
    };
    canvas.onpointerleave = () => show(-1);
    new ResizeObserver(drawProfile).observe(canvas);
  }
})();
