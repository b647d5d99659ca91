// The map, the profile, the list of files and the statistics, tied together. Its elements are those of viewer.html.
const HOVER_PIXELS = 20;
const SPOT = { className: "spot", radius: 7, color: "#1d2a33", weight: 2, fillColor: "#ffd23f", fillOpacity: 1, interactive: false };

class Viewer {
  constructor() {
    this.layers = [];
    this.map = L.map("map", { preferCanvas: true, fadeAnimation: false, zoomSnap: 0.25, maxZoom: 22 }).fitWorld();
    L.control.scale({ imperial: false }).addTo(this.map);
    offerBackground(this.map);
    // Its own renderer, so that moving it does not redraw the lines.
    this.spot = L.circleMarker([0, 0], { ...SPOT, renderer: L.svg() });
    this.profile = new Profile((index) => this.point(index < 0 ? null : { layer: this.profile.layer, index }));
    this.map.on("mousemove", ({ latlng }) => this.point(this.nearest(latlng)));
    this.map.on("click", ({ latlng }) => {
      const found = this.nearest(latlng);
      if (found) this.select(found.layer);
      this.point(found);
    });
    new ResizeObserver(() => this.map.invalidateSize()).observe(byId("map"));
  }

  /** Takes what layers.py makes, one for each file. With `keepsPlace`, the map stays where the user has put it. */
  show(files, { keepsPlace = false } = {}) {
    for (const layer of this.layers) layer.group.remove();
    this.layers = [];
    for (const data of files) this.layers.push(new Layer(data, this.layers[0]?.lon[0]));
    const isList = files.length > 1, bounds = L.latLngBounds([]);
    this.layers.forEach((layer, number) => {
      layer.group = drawn(layer, (feature) => COLORS[(isList ? number : feature) % COLORS.length]);
      if (layer.places.length) bounds.extend(L.latLngBounds(layer.places));
    });
    byId("layers").replaceChildren(...this.layers.map((layer, number) => this.entry(layer, COLORS[number % COLORS.length])));
    byId("layers").hidden = byId("layer-title").hidden = !isList;
    this.select(this.layers.find((layer) => layer.profiles.length) ?? this.layers[0]);
    this.map.invalidateSize();
    if (bounds.isValid() && !keepsPlace) this.map.fitBounds(bounds, { padding: [40, 40], maxZoom: 18, animate: false });
    for (const layer of this.layers) layer.group.addTo(this.map);
  }

  entry(layer, color) {
    const name = layer.data.file || layer.data.title, row = make("li");
    const box = make("input", { type: "checkbox", checked: true, ariaLabel: `Show ${name}` });
    box.onchange = () => {
      if (box.checked) layer.group.addTo(this.map);
      else layer.group.remove();
      this.point(null);
    };
    layer.button = make("button", { type: "button", textContent: name, onclick: () => this.select(layer) });
    layer.button.style.borderColor = color;
    row.append(box, layer.button);
    return row;
  }

  select(layer) {
    for (const other of this.layers) other.button.ariaPressed = String(other === layer);
    byId("layer-title").textContent = layer?.data.title ?? "";
    byId("statistics").replaceChildren();
    for (const [label, text] of layer?.data.statistics ?? []) {
      byId("statistics").append(make("dt", { textContent: label }), make("dd", { textContent: text }));
    }
    this.profile.show(layer);
    this.point(null);
    byId("readout").textContent = "Point at the line or the profile";
  }

  nearest(place) {
    const reach = (HOVER_PIXELS * 360) / 256 / 2 ** this.map.getZoom();
    const shown = this.layers.filter((layer) => this.map.hasLayer(layer.group));
    return shown.map((layer) => layer.nearest(place, reach)).filter(Boolean).sort((a, b) => a.square - b.square)[0];
  }

  point(found) {
    this.profile.mark(found && found.layer === this.profile.layer ? found.index : -1);
    if (!found) return void this.spot.remove();
    this.spot.setLatLng(found.layer.places[found.index]).addTo(this.map);
    byId("readout").textContent = found.layer.describe(found.index);
  }
}
