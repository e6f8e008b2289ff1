// Building and updating elements. Text only ever becomes text nodes, so a user's label cannot become markup.

/** @typedef {Node | string | number | false | null | undefined} Child */
/** @typedef {(event: Event & {currentTarget: HTMLInputElement}) => unknown} Handler */
/** @typedef {Record<string, string | number | boolean | undefined | Handler>} Attributes */

const EVENTS = ['onclick', 'onchange', 'oninput'];

/**
 * Makes an element. A handler must reach its element through the event, since update may keep an older one.
 * @param {string} selector a tag and its classes, as in "button.primary"
 * @param {Attributes} [attributes] false and undefined are left out
 * @param {(Child | Child[])[]} children
 */
export function h(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split('.');
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      Reflect.set(element, name, value);
    } else if (value !== false && value !== undefined) {
      element.setAttribute(name, value === true ? '' : String(value));
    }
  }
  element.append(...nodes(children));
  return element;
}

/** @param {(Child | Child[])[]} children */
function nodes(children) {
  return children.flat().filter((child) => child || child === 0)
    .map((child) => (child instanceof Node ? child : new Text(String(child))));
}

/**
 * Gives an element new content, keeping the nodes that are alike. So focus, scrolling and half-typed text
 * outlive an answer from the server.
 * @param {Element} parent @param {(Child | Child[])[]} children
 */
export function update(parent, ...children) {
  const fresh = nodes(children);
  fresh.forEach((node, i) => {
    const old = parent.childNodes[i];
    if (!old) {
      parent.append(node);
    } else if (old instanceof Element && node instanceof Element && old.tagName === node.tagName && old.id === node.id) {
      patch(old, node);
    } else if (!old.isEqualNode(node)) {
      old.replaceWith(node);
    }
  });
  while (parent.childNodes.length > fresh.length) {
    parent.lastChild?.remove();
  }
}

/** @param {Element} old @param {Element} fresh */
function patch(old, fresh) {
  const isText = old instanceof HTMLInputElement || old instanceof HTMLTextAreaElement;
  const isBeingTyped = isText && old === document.activeElement && (old.value !== old.defaultValue || old.type === 'textarea');
  const value = Reflect.get(fresh, 'value');
  for (const name of old.getAttributeNames().filter((name) => !fresh.hasAttribute(name))) {
    old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) {
      old.setAttribute(name, value);
    }
  }
  for (const name of EVENTS) {
    Reflect.set(old, name, Reflect.get(fresh, name));
  }
  update(old, [...fresh.childNodes]);
  if ((isText && !isBeingTyped || old instanceof HTMLSelectElement) && old.value !== value) {
    old.value = value;
  }
  if (old instanceof HTMLInputElement) {
    old.checked = old.defaultChecked;
  }
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {Attributes} attributes @param {[value: string, label: string][]} options @param {string} chosen
 */
export function select(attributes, options, chosen) {
  return h('select', attributes, options.map(([value, label]) => h('option', { value, selected: value === chosen }, label)));
}

/** Whether a key belongs to the control that has the focus. @param {KeyboardEvent} event */
export function isTyping(event) {
  return event.target instanceof Element && event.target.matches('input:not([type=range]), textarea, select, dialog *');
}
