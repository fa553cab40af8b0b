// Moving points by pointer and by arrow key. Pixels go to the server, which picks the point.

const ARROWS = { ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const LONG_STEP = 5;
const LEAST_DRAG = 3; // screen pixels; a click must not move a point onto the grid

// Calls send(gesture) for each move, and rest() when the pointer or key is let go.
export function watchMoves(view, send, rest) {
  let drag = null;

  view.addEventListener("pointerdown", (event) => {
    const handle = event.target.closest("[data-handle]");
    if (!handle || event.button !== 0 || drag) return;
    event.preventDefault();
    handle.focus({ preventScroll: true });
    view.setPointerCapture(event.pointerId);
    drag = {
      pointer: event.pointerId,
      target: handle.dataset.handle,
      from: new DOMPoint(Number(handle.dataset.x), Number(handle.dataset.y)),
      start: new DOMPoint(event.clientX, event.clientY),
      scale: handle.closest(".picture").getScreenCTM().a,
      moved: false,
    };
  });

  view.addEventListener("pointermove", (event) => {
    if (event.pointerId !== drag?.pointer) return;
    const [across, down] = [event.clientX - drag.start.x, event.clientY - drag.start.y];
    drag.moved ||= Math.hypot(across, down) >= LEAST_DRAG;
    if (!drag.moved) return;
    const [x, y] = [drag.from.x + across / drag.scale, drag.from.y + down / drag.scale];
    send({ do: "drag", target: drag.target, x: x.toFixed(1), y: y.toFixed(1) });
  });

  view.addEventListener("lostpointercapture", (event) => {
    if (event.pointerId !== drag?.pointer) return;
    if (drag.moved) rest();
    drag = null;
  });

  view.addEventListener("keydown", (event) => {
    const target = event.target.dataset.handle;
    if (!target || !(event.key in ARROWS) || event.altKey || event.metaKey) return;
    event.preventDefault();
    if (event.repeat && view.ariaBusy === "true") return; // a held key must not run ahead
    const [right, up] = ARROWS[event.key].map((step) => step * (event.shiftKey ? LONG_STEP : 1));
    send({ do: "nudge", target, right, up });
  });

  view.addEventListener("keyup", (event) => {
    if (event.target.dataset.handle && event.key in ARROWS) rest();
  });
}
