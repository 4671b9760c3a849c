// The form is made of ipywidgets, which know nothing of moving on with the keyboard.

/** @param {KeyboardEvent} event */
function moveOn({ key, shiftKey, target }) {
  if (key !== "Enter" || !(target instanceof HTMLInputElement)) return;
  const ahead = target.closest(".mark") ? ".comment input" : ".next";
  const next = target.closest(".marking")?.querySelector(shiftKey ? ".back" : ahead);
  // To leave a box is to send what it holds, and that must come before the click.
  if (next instanceof HTMLElement) next.focus();
  if (next instanceof HTMLButtonElement) next.click();
}

/** It is rendered anew beside each new pair of boxes. @param {{el: HTMLElement}} view */
function render({ el }) {
  const form = el.closest(".marking");
  if (!(form instanceof HTMLElement)) return void setTimeout(render, 20, { el });
  form.dataset.lmSuppressShortcuts = "true"; // or JupyterLab would act on each key
  form.addEventListener("keydown", moveOn, { capture: true });
  el.parentElement?.querySelector("input")?.focus();
}

export default { render };
