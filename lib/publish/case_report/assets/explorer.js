// Runs in the reader's browser. A user's text is only ever set as text, and maps come escaped.
(async () => {
  const part = (name) => document.querySelector(`#explorer [data-part="${name}"]`);
  const base64 = document.getElementById("explorer-data").textContent;
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const unzipped = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const data = await new Response(unzipped).json();

  const [WIDTH, HEIGHT, LEFT, BOTTOM, INSET] = [420, 270, 62, 38, 14];
  const HEADINGS = ["Open site", "Kind", "Collected", "Treated", "Left in storage", "Units"];
  const [menu, slider] = [part("scenario"), part("point")];

  function html(tag, ...children) {
    const element = document.createElement(tag);
    element.append(...children);
    return element;
  }

  function svg(tag, attributes, ...children) {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.append(...children);
    return element;
  }

  /** Where each value goes between two pixels, and round values to mark. */
  function axis(values, from, to) {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const label = (value, digits) =>
      value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: digits });
    if (low === high) return { at: () => (from + to) / 2, ticks: [[low, label(low, 4)]] };
    const power = 10 ** Math.floor(Math.log10((high - low) / 5));
    const step = [1, 2, 5, 10].map((n) => n * power).find((size) => (high - low) / size <= 5.5);
    const digits = Math.min(21, Math.floor(Math.log10(high)) - Math.floor(Math.log10(step)) + 1);
    const ticks = [];
    for (let n = Math.ceil(low / step); n * step <= high; n++) {
      ticks.push([n * step, label(n * step, digits)]);
    }
    return { at: (value) => from + (to - from) * (value - low) / (high - low), ticks };
  }

  function chart(points, chosen) {
    const floor = HEIGHT - BOTTOM;
    const x = axis(points.map(({ risk }) => risk), LEFT + INSET, WIDTH - 2 * INSET);
    const y = axis(points.map(({ cost }) => cost), floor - INSET, INSET);
    const places = points.map(({ risk, cost }) => [x.at(risk), y.at(cost)]);
    const rule = (d) => svg("path", { d, stroke: "#e4e6e9" });
    const text = (content, anchor, place) =>
      svg("text", { "text-anchor": anchor, "font-size": 12, ...place }, content);
    const [[costTitle], [riskTitle]] = points[0].figures;
    const drawing = svg(
      "svg",
      { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": "Cost against risk" },
      ...x.ticks.flatMap(([value, label]) => [
        rule(`M${x.at(value)} 0V${floor}`),
        text(label, "middle", { x: x.at(value), y: floor + 14 }),
      ]),
      ...y.ticks.flatMap(([value, label]) => [
        rule(`M${LEFT} ${y.at(value)}H${WIDTH}`),
        text(label, "end", { x: LEFT - 4, y: y.at(value) + 4 }),
      ]),
      text(riskTitle, "middle", { x: (LEFT + WIDTH) / 2, y: HEIGHT - 5 }),
      text(costTitle, "middle", { transform: `translate(11 ${floor / 2}) rotate(-90)` }),
      svg("path", { d: `M${LEFT} 0V${floor}H${WIDTH}`, fill: "none", stroke: "#9aa0a6" }),
      svg("polyline", { points: places.join(" "), fill: "none", stroke: "#0072b2" }),
      ...places.map(([cx, cy], i) =>
        svg("circle", { cx, cy, r: 4, fill: "#0072b2", stroke: "#fff", "data-point": i + 1 })
      ),
      svg("circle", {
        cx: places[chosen][0],
        cy: places[chosen][1],
        r: 7.5,
        fill: "none",
        stroke: "#d55e00",
        "stroke-width": 2.5,
        "pointer-events": "none",
      }),
    );
    // The nearest point is taken, so a click need not be exact where points crowd.
    drawing.addEventListener("click", ({ clientX, clientY }) => {
      const at = new DOMPoint(clientX, clientY).matrixTransform(drawing.getScreenCTM().inverse());
      const distances = places.map(([cx, cy]) => Math.hypot(cx - at.x, cy - at.y));
      slider.value = distances.indexOf(Math.min(...distances)) + 1;
      slider.focus({ preventScroll: true });
      showPoint();
    });
    return drawing;
  }

  function showPoint() {
    const { points } = data.scenarios[menu.selectedIndex];
    const chosen = slider.valueAsNumber - 1;
    const { label, figures, sites, map } = points[chosen];
    const title = `${chosen + 1} of ${points.length}${label && `: ${label.toLowerCase()}`}`;
    const row = (tag, cells) => html("tr", ...cells.map((cell) => html(tag, cell)));
    slider.setAttribute("aria-valuetext", `${title}, cost ${figures[0][1]}, risk ${figures[1][1]}`);
    part("title").textContent = title;
    part("chart").replaceChildren(chart(points, chosen));
    part("figures").replaceChildren(
      ...figures.map(([name, ...values]) =>
        html("div", html("dt", name), ...values.map((value) => html("dd", value)))
      ),
    );
    part("map").innerHTML = map.map((piece) => data.pieces[piece]).join("");
    part("sites").replaceChildren(html(
      "table",
      html("caption", "Amounts are kg a day."),
      html("thead", row("th", HEADINGS)),
      html("tbody", ...sites.map((cells) => row("td", cells))),
    ));
  }

  function showScenario() {
    const { points, start } = data.scenarios[menu.selectedIndex];
    slider.max = points.length;
    slider.value = start + 1;
    slider.disabled = points.length === 1;
    showPoint();
  }

  menu.append(
    ...data.scenarios.map(({ name }) => new Option(name)),
    ...data.infeasible.map((name) =>
      Object.assign(new Option(`${name} (no plan)`), { disabled: true })
    ),
  );
  menu.selectedIndex = data.start;
  menu.addEventListener("change", showScenario);
  slider.addEventListener("input", showPoint);
  part("hint").textContent = "Click a point, or move the slider with the mouse or the arrow keys.";
  part("assumptions").textContent = data.assumptions.join(" ");
  part("body").hidden = false;
  showScenario();
})();
