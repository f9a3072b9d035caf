/**
 * Stands in for the `electron` module under plain Node, as far as the shell calls it. What the shell gives to
 * `protocol.handle` is served on a port, so that a browser can play the window. This tests the payload, not Electron.
 */
const { EventEmitter } = process.getBuiltinModule("node:events");
const { createServer } = process.getBuiltinModule("node:http");
const { buffer } = process.getBuiltinModule("node:stream/consumers");

const handlers = new Map();
const nothing = () => {};

const app = Object.assign(new EventEmitter(), {
  setPath: nothing,
  requestSingleInstanceLock: () => true,
  whenReady: async () => {},
  quit: () => app.emit("will-quit", { preventDefault: nothing }),
  exit: (status = 0) => process.exit(status),
});
process.stdin.on("end", () => app.emit("window-all-closed")).resume();

class BrowserWindow {
  webContents = Object.assign(new EventEmitter(), { setWindowOpenHandler: nothing });

  async loadURL(home) {
    const handle = handlers.get(home.split(":")[0]);
    const server = createServer(async (incoming, outgoing) => {
      const { method, headers, url } = incoming;
      const body = method === "POST" ? await buffer(incoming) : undefined;
      const response = await handle(new Request(new URL(url, home), { method, headers, body }));
      outgoing.writeHead(response.status, Object.fromEntries(response.headers));
      outgoing.end(Buffer.from(await response.arrayBuffer()));
    });
    server.listen(0, "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}/`));
  }
}

module.exports = {
  app,
  BrowserWindow,
  dialog: { showErrorBox: console.error },
  Menu: { buildFromTemplate: nothing, setApplicationMenu: nothing },
  nativeTheme: {},
  protocol: { registerSchemesAsPrivileged: nothing, handle: (scheme, handler) => handlers.set(scheme, handler) },
  screen: { getPrimaryDisplay: () => ({ workAreaSize: { width: 1440, height: 900 } }) },
  session: { defaultSession: { setPermissionCheckHandler: nothing, setPermissionRequestHandler: nothing } },
};
