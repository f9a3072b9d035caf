/**
 * Stands in for the `electron` module under plain Node, with the rules of order that Electron documents. What the shell
 * gives to `protocol.handle` is served on a port, and the test plays the window with a browser. This tests our shell
 * against our reading of Electron, not against Electron.
 */
const assert = process.getBuiltinModule("node:assert");
const { fork } = process.getBuiltinModule("node:child_process");
const { EventEmitter } = process.getBuiltinModule("node:events");
const { createServer } = process.getBuiltinModule("node:http");
const { buffer } = process.getBuiltinModule("node:stream/consumers");

const { STAND_IN_APP_DATA, STAND_IN_SECOND } = process.env;
const handlers = new Map();
const answers = new Map();
const nothing = () => {};
const report = (kind, value) => process.send({ kind, value });
let [isReady, window, menu, count] = [false, null, [], 0];

function ask(kind, value) {
  process.send({ kind, value, id: ++count });
  return new Promise((resolve) => answers.set(count, resolve));
}

/** Whether a listener prevented the default. */
function isPrevented(emitter, name, ...values) {
  let prevented = false;
  emitter.emit(name, { preventDefault: () => (prevented = true) }, ...values);
  return prevented;
}

const onlyWhenReady =
  (wanted, work) =>
  (...values) => {
    assert.equal(isReady, wanted, `This must be called ${wanted ? "after" : "before"} "ready".`);
    return work(...values);
  };

const app = Object.assign(new EventEmitter(), {
  getPath: (name) => ({ appData: STAND_IN_APP_DATA })[name],
  setPath: onlyWhenReady(false, (name, path) => report(name, path)),
  setAboutPanelOptions: (options) => report("about", options),
  requestSingleInstanceLock: (data) => (report("lock", data), !STAND_IN_SECOND),
  whenReady: () => new Promise((resolve) => setImmediate(() => resolve((isReady = true)))),
  quit: () => isPrevented(app, "will-quit") || app.exit(),
  exit: (status = 0) => process.send({}, () => process.exit(status)),
});

class BrowserWindow extends EventEmitter {
  webContents = Object.assign(new EventEmitter(), {
    setWindowOpenHandler: nothing,
    executeJavaScript: (script) => ask("script", script),
  });
  #destroyed = false;
  isDestroyed = () => this.#destroyed;
  isMinimized = () => false;
  focus = nothing;

  constructor() {
    assert(isReady);
    window = super();
  }

  async loadURL(home) {
    const handle = handlers.get(home.split(":")[0]);
    const server = createServer(async (incoming, outgoing) => {
      const { method, headers, url } = incoming;
      try {
        const body = method === "POST" ? await buffer(incoming) : undefined;
        const response = await handle(new Request(new URL(url, home), { method, headers, body }));
        const bytes = Buffer.from(await response.arrayBuffer());
        outgoing.writeHead(response.status, Object.fromEntries(response.headers)).end(bytes);
      } catch {
        outgoing.destroy();
      }
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    await ask("load", `http://127.0.0.1:${server.address().port}/`);
  }

  /** At worst, nothing that the page sends from here on arrives. */
  close() {
    if (isPrevented(this, "close")) return;
    this.#destroyed = true;
    app.emit("window-all-closed");
  }
}

const PARENT_PORT = `data:text/javascript,process.parentPort = {
  on: (name, listener) => process.on(name, (data) => listener({ data })),
  postMessage: (message) => process.send(message),
}; process.on("disconnect", () => process.exit());`;

function forkUtility(file, words) {
  const child = fork(file, words, {
    execArgv: [...process.execArgv, "--import", encodeURI(PARENT_PORT)],
    serialization: "advanced",
  });
  report("core", child.pid);
  return Object.assign(child, { postMessage: (message) => child.send(message, nothing) });
}

const defaultSession = Object.assign(new EventEmitter(), {
  setPermissionCheckHandler: nothing,
  setPermissionRequestHandler: nothing,
});

/** What the user and the system do. */
const ACTIONS = {
  answer: (id) => answers.get(id)(),
  close: () => window.close(),
  emit: (name, ...values) => isPrevented(app, name, ...values),
  choose: (id) =>
    menu
      .flatMap(({ submenu }) => submenu ?? [])
      .find((item) => item.id === id)
      .click(),
  download: (name) =>
    isPrevented(defaultSession, "will-download", {
      getFilename: () => name,
      setSaveDialogOptions: (options) => report("save dialog", options),
    }),
};
process.on("message", ([action, ...values]) => ACTIONS[action](...values));

module.exports = {
  app,
  BrowserWindow,
  dialog: { showErrorBox: (title, text) => report("error", `${title}: ${text}`) },
  Menu: { buildFromTemplate: (template) => template, setApplicationMenu: (template) => (menu = template) },
  nativeTheme: {},
  protocol: {
    registerSchemesAsPrivileged: onlyWhenReady(false, nothing),
    handle: onlyWhenReady(true, (scheme, handler) => handlers.set(scheme, handler)),
  },
  screen: { getPrimaryDisplay: onlyWhenReady(true, () => ({ workAreaSize: { width: 1440, height: 900 } })) },
  session: { defaultSession },
  utilityProcess: { fork: onlyWhenReady(true, forkUtility) },
};
