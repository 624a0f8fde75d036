// All the text of the page. It uses the first of the phone's languages that is available here.

const WORDS = {
  en: {
    progress: (done, all) => `${done} of ${all}`,
    order: (id) => `Order ${id}`,
    next: "Next stop",
    later: "Later",
    reported: "Reported",
    finished: "You have reported all your stops.",
    noStops: "You have no stops on this day.",
    arrive: (time) => `Arrive at about ${time}`,
    window: (text) => `Time window ${text}`,
    from: (time) => `from ${time}`,
    anyTime: "Any time",
    late: "late",
    deliver: "Deliver",
    collect: "Collect",
    pickUp: "Pick up",
    load: "Load",
    partOf: (whole) => `(part of ${whole})`,
    compartment: (number) => `Compartment ${number}:`,
    collectFor: (name) => `Collect for ${name}`,
    comesFrom: (name) => `From ${name}`,
    kinds: { depot: "Depot", start: "Start", end: "End", break: "Break" },
    more: "More about this order",
    navigate: "Navigate",
    call: "Call",
    message: "Message",
    prepared: (time) => `Hello, this is your delivery driver. I expect to arrive at about ${time}.`,
    done: "Done",
    failed: "Failed",
    open: "Undone",
    notCollected: "Not collected",
    undo: "Undo",
    why: "Why did it fail?",
    reasons: {
      absent: "Nobody there",
      refused: "Refused",
      address: "Address not found",
      access: "No access",
      goods: "Goods damaged or missing",
      time: "Out of time",
      other: "Another reason",
    },
    note: "Note (optional)",
    reportFailed: "Report as failed",
    cancel: "Cancel",
    changed: "Your route has changed.",
    removed: (names) => `Removed from your route: ${names}.`,
    marks: { new: "New", changed: "Changed", moved: "Moved", retimed: "New time" },
    understood: "OK",
    allSent: "Up to date",
    sending: "Sending…",
    noSignal: "No signal",
    waiting: (count) =>
      `${count} ${count === 1 ? "report is" : "reports are"} saved on this phone. ` +
      "Keep this page open: reports are sent when there is a signal.",
    notSaved: "This browser cannot save reports. Keep this page open until they are sent.",
    gone: "This link no longer works. Ask your dispatcher for a new one.",
    notSent: (names) => `Could not be sent. Tell your dispatcher: ${names}.`,
    laterTrip: "This stop comes after the next loading. Have you been back to the depot?",
    notToday: (date) => `This route is for ${date}. Report this stop anyway?`,
  },
  es: {
    progress: (done, all) => `${done} de ${all}`,
    order: (id) => `Pedido ${id}`,
    next: "Próxima parada",
    later: "Después",
    reported: "Notificadas",
    finished: "Has notificado todas las paradas.",
    noStops: "No tienes paradas este día.",
    arrive: (time) => `Llegada aprox. ${time}`,
    window: (text) => `Horario ${text}`,
    from: (time) => `desde ${time}`,
    anyTime: "A cualquier hora",
    late: "con retraso",
    deliver: "Entregar",
    collect: "Recoger",
    pickUp: "Retirar",
    load: "Cargar",
    partOf: (whole) => `(parte de ${whole})`,
    compartment: (number) => `Compartimento ${number}:`,
    collectFor: (name) => `Recoger para ${name}`,
    comesFrom: (name) => `Origen: ${name}`,
    kinds: { depot: "Almacén", start: "Inicio", end: "Fin", break: "Descanso" },
    more: "Más datos del pedido",
    navigate: "Navegar",
    call: "Llamar",
    message: "Mensaje",
    prepared: (time) => `Hola, le llevo su pedido. Hora aproximada de llegada: ${time}.`,
    done: "Hecho",
    failed: "Fallido",
    open: "Deshecho",
    notCollected: "Sin recoger",
    undo: "Deshacer",
    why: "¿Por qué ha fallado?",
    reasons: {
      absent: "No hay nadie",
      refused: "Rechazado",
      address: "Dirección no encontrada",
      access: "Sin acceso",
      goods: "Mercancía dañada o que falta",
      time: "Sin tiempo",
      other: "Otro motivo",
    },
    note: "Nota (opcional)",
    reportFailed: "Marcar como fallido",
    cancel: "Cancelar",
    changed: "Tu ruta ha cambiado.",
    removed: (names) => `Ya no están en tu ruta: ${names}.`,
    marks: { new: "Nueva", changed: "Modificada", moved: "Otro orden", retimed: "Otra hora" },
    understood: "Entendido",
    allSent: "Al día",
    sending: "Enviando…",
    noSignal: "Sin cobertura",
    waiting: (count) =>
      `${count} ${count === 1 ? "aviso guardado" : "avisos guardados"} en este teléfono. ` +
      "Deja esta página abierta: el envío se hará cuando haya cobertura.",
    notSaved: "Este navegador no puede guardar avisos. Deja esta página abierta hasta enviarlos.",
    gone: "Este enlace ya no funciona. Pide otro a la oficina.",
    notSent: (names) => `Sin enviar; avisa a la oficina: ${names}.`,
    laterTrip: "Esta parada va después de la próxima carga. ¿Ya has vuelto al almacén?",
    notToday: (date) => `Esta ruta es para el ${date}. ¿Quieres notificarlo de todos modos?`,
  },
};

export const language = navigator.languages.find((tag) => tag.split("-")[0] in WORDS) ?? "en";
export const words = WORDS[language.split("-")[0]];

export function clock(minutes) {
  const whole = Math.round(minutes), days = Math.floor(whole / 1440);
  const time = new Date(whole * 60_000).toISOString().slice(11, 16);
  return days > 0 ? `${time} (+${days})` : time;
}

export function dayName(date) {
  return new Date(`${date}T12:00`).toLocaleDateString(language, {
    weekday: "short",
    day: "numeric",
    month: "long",
  });
}

export function goodsLine({ verb, amount, unit, whole, compartment }) {
  const quantity = (value) => `${value.toLocaleString(language)} ${unit}`;
  const share = whole && words.partOf(quantity(whole));
  const start = compartment ? words.compartment(compartment) : words[verb];
  return [start, quantity(amount), share].filter(Boolean).join(" ");
}
