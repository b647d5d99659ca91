// Progress, problems and the report. Everything goes in as text, since much of it comes from the user's files.
export const byId = (id) => document.getElementById(id);
export const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

const HEADINGS = { warnings: "Take care", dropped: "Will not be in the saved file", notes: "Good to know" };

/** With no `text`, the work is done. With no `share`, nobody knows how far it is. */
export function showWork({ text, share, canCancel }) {
  byId("work").hidden = !text;
  byId("cancel").hidden = !canCancel;
  if (byId("status").textContent !== text) byId("status").textContent = text ?? "";
  if (share === undefined) byId("progress").removeAttribute("value");
  else byId("progress").value = share;
}

const problem = (text) => make("p", { className: "problem", textContent: text });

export function showProblems(problems) {
  byId("problems").replaceChildren(...problems.map(problem));
}

export function showReport(result) {
  const report = byId("report");
  report.replaceChildren(...(result?.problems ?? []).map(problem));
  if (!result?.name) return;
  for (const [kind, heading] of Object.entries(HEADINGS)) {
    if (!result[kind].length) continue;
    const list = make("ul", { className: kind });
    list.append(...result[kind].map((text) => make("li", { textContent: text })));
    report.append(make("h3", { textContent: heading }), list);
  }
  if (!["problems", "warnings", "dropped"].some((kind) => result[kind].length)) report.append(make("p", { textContent: "Nothing is lost." }));
}
