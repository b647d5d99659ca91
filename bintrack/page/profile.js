// One series of a layer, drawn over the distance.
const PLOT = { left: 66, right: 20, top: 8, bottom: 24 };
const KEY_STEPS = 100;

function ticks(low, high, wanted) {
  const rough = (high - low) / wanted, power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => power * factor >= rough), first = Math.ceil(low / step);
  const length = Math.min(Math.floor(high / step) - first + 1, 2 * wanted);
  return Array.from({ length }, (_, i) => +((first + i) * step).toPrecision(10));
}

class Profile {
  /** `onPoint` is called with the index of the point that the user is at, or with -1. */
  constructor(onPoint) {
    this.canvas = byId("profile");
    this.choice = byId("series");
    this.choice.onchange = () => this.draw();
    this.canvas.onpointerdown = this.canvas.onpointermove = (event) =>
      onPoint(this.indexAt(((event.offsetX - PLOT.left) / this.width) * this.total));
    this.canvas.onpointerleave = (event) => event.pointerType === "mouse" && onPoint(-1);
    this.canvas.onkeydown = (event) => {
      const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!direction) return;
      event.preventDefault();
      const { distance } = this.layer, from = Math.max(this.index, 0);
      const wanted = this.indexAt(distance[from] + (direction * this.total) / KEY_STEPS);
      onPoint(wanted !== from ? wanted : Math.min(Math.max(from + direction, 0), distance.length - 1));
    };
    new ResizeObserver(() => this.draw()).observe(this.canvas);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.draw());
  }

  get width() { return this.canvas.clientWidth - PLOT.left - PLOT.right; }
  get total() { return this.layer.distance.at(-1) || 1; }
  xOf(metres) { return PLOT.left + (this.width * metres) / this.total; }

  indexAt(metres) {
    const { distance } = this.layer, after = firstAtLeast(distance, metres);
    return after > 0 && metres - distance[after - 1] < distance[after] - metres ? after - 1 : after;
  }

  show(layer) {
    const chosen = this.choice.value;
    this.layer = layer;
    this.profiles = layer?.profiles ?? [];
    this.choice.replaceChildren(...this.profiles.map(({ label }) => new Option(label, label, false, label === chosen)));
    this.canvas.hidden = this.choice.hidden = !this.profiles.length;
    this.mark(-1);
    this.draw();
  }

  mark(index) {
    this.index = index;
    byId("cursor").hidden = index < 0 || this.canvas.hidden || index >= this.layer.distance.length;
    if (!byId("cursor").hidden) byId("cursor").style.left = `${this.xOf(this.layer.distance[index])}px`;
  }

  /** Unbroken stretches, each as the lowest and highest value of its pixel columns, since no more can be seen. */
  stretchesOf(values) {
    const { distance } = this.layer, pixelsPerMetre = this.width / this.total, stretches = [];
    let stretch = null;
    for (let i = 0; i < distance.length; i++) {
      if (!Number.isFinite(values[i])) { stretch = null; continue; }
      if (!stretch) stretches.push((stretch = []));
      const x = PLOT.left + Math.round(distance[i] * pixelsPerMetre), last = stretch.at(-1);
      if (last?.x === x) [last.low, last.high] = [Math.min(last.low, values[i]), Math.max(last.high, values[i])];
      else stretch.push({ x, low: values[i], high: values[i] });
    }
    return stretches;
  }

  draw() {
    const { canvas } = this, series = this.profiles?.[this.choice.selectedIndex];
    if (!series || !canvas.clientWidth) return;
    const height = canvas.clientHeight, floor = height - PLOT.bottom, pen = canvas.getContext("2d");
    [canvas.width, canvas.height] = [canvas.clientWidth * devicePixelRatio, height * devicePixelRatio];
    pen.scale(devicePixelRatio, devicePixelRatio);
    const stretches = this.stretchesOf(series.values), pixels = stretches.flat();
    const least = pixels.reduce((value, { low }) => Math.min(value, low), Infinity);
    const most = pixels.reduce((value, { high }) => Math.max(value, high), -Infinity);
    const margin = Math.max((most - least) * 0.06, 1), low = least - margin, high = most + margin;
    const yOf = (value) => floor - ((floor - PLOT.top) * (value - low)) / (high - low);
    const color = (name) => getComputedStyle(canvas).getPropertyValue(name).trim();

    Object.assign(pen, { font: "11px system-ui, sans-serif", textAlign: "right" });
    for (const value of ticks(low, high, 5)) {
      pen.fillStyle = color("--rule");
      pen.fillRect(PLOT.left, yOf(value), this.width, 1);
      pen.fillStyle = color("--faint");
      pen.fillText(`${value} ${series.unit.split(" ")[0]}`, PLOT.left - 6, yOf(value) + 4);
    }
    pen.textAlign = "center";
    for (const value of ticks(0, this.total / 1000, Math.max(this.width / 70, 2))) {
      pen.fillText(`${value} km`, this.xOf(value * 1000), height - 8);
    }
    Object.assign(pen, { strokeStyle: color("--accent"), fillStyle: `${color("--accent")}22`, lineWidth: 1.5, lineJoin: "round" });
    for (const stretch of stretches) {
      pen.beginPath();
      for (const pixel of stretch) {
        pen.lineTo(pixel.x, yOf(pixel.low));
        pen.lineTo(pixel.x, yOf(pixel.high));
      }
      // A value between two gaps has no line.
      if (stretch.length === 1) pen.strokeRect(stretch[0].x, yOf(stretch[0].high), 1, 1);
      pen.stroke();
      pen.lineTo(stretch.at(-1).x, floor);
      pen.lineTo(stretch[0].x, floor);
      pen.fill();
    }
  }
}
