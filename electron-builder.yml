appId: org.forall.workbench
productName: Forall
directories:
  output: release
files:
  - out/electron.cjs
  - out/worker.cjs
  - out/examples/**
  - out/renderer/**
  - out/NOTICES.txt
  - LICENSE
  # SQLite comes built.
  - "!**/node_modules/node-addon-api/**"
  - "!**/node_modules/better-sqlite3/{deps,src}/**"
  - "!**/node_modules/dejavu-fonts-ttf/ttf/!(DejaVuSansCondensed|DejaVuSansCondensed-Bold|DejaVuSansMono).ttf"
  - "!**/node_modules/pdfkit/js/pdfkit.{standalone.js,browser.mjs}"
  - "!**/node_modules/zod/src/**"
  - "!**/*.map"
# The SQLite driver is an N-API module: one binary serves both Node and Electron.
npmRebuild: false
asarUnpack:
  - "**/*.node"
# electron-builder makes each system's icon from this one. `node scripts/icon.ts` draws it.
icon: scripts/icon.png
artifactName: forall-${version}-${os}-${arch}.${ext}
publish: null
linux:
  target: [AppImage, tar.gz]
  category: Science
  # `forall` is the command line.
  executableName: forall-desktop
mac:
  target:
    - target: dmg
      arch: [arm64, x64]
  category: public.app-category.education
  # Signed ad hoc, which Apple silicon requires and the hardened runtime refuses. A release sets its own identity.
  identity: "-"
  hardenedRuntime: false
win:
  target: [nsis, zip]
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
