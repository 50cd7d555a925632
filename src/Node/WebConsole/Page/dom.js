// Everything on the page is built here, from elements and text nodes. No string is ever parsed as markup.

export const $ = selector => document.querySelector(selector);

export const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const badge = (state, text = state) => html("span", { class: `state ${state}` }, text);

export const tableRow = (cells, tag = "td") => html("tr", {}, ...cells.map(cell => html(tag, {}, cell ?? "–")));

export const count = number => number.toLocaleString("en");

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      element.addEventListener(name, value);
    } else {
      element.setAttribute(name, value);
    }
  }
  element.append(...children);
  return element;
}

// Runs an action with the value of the button that was pressed. The form shows what it returns or throws.
export function onSubmit(form, action) {
  form.addEventListener("submit", event => {
    event.preventDefault();
    report(form, () => action(event.submitter?.value));
  });
}

export async function report(form, action) {
  clearReport(form);
  const output = form.querySelector("output");
  try {
    const outcome = await action();
    output.replaceChildren(...outcome ? [html("span", { class: "saved" }, outcome)] : []);
  } catch (fault) {
    const input = fault.field && (form.elements[fault.field.split(/[.[]/)[0]] ?? form.elements.others);
    if (input?.closest("label")) {
      input.setAttribute("aria-invalid", "true");
      input.after(html("small", { class: "bad", role: "alert" }, fault.message));
      input.closest("details")?.setAttribute("open", "");
      input.focus();
    } else {
      output.replaceChildren(html("span", { class: "bad" }, fault.message));
    }
  }
}

export function clearReport(form) {
  form.querySelector("output").replaceChildren();
  form.querySelectorAll("small").forEach(message => message.remove());
  form.querySelectorAll("[aria-invalid]").forEach(input => input.removeAttribute("aria-invalid"));
}
