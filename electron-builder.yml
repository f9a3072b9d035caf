appId: org.forall.workbench
productName: Forall
directories:
  output: release
files:
  - out/electron.cjs
  - out/core.cjs
  - out/worker.cjs
  - out/solver.cjs
  - out/views.cjs
  - out/highs.generated.cjs
  - out/highs.generated.wasm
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
fileAssociations:
  - ext: sip
    name: Forall problem
    description: Semi-infinite programming problem
    mimeType: text/x-forall-sip
    role: Viewer
# Nobody can use the installed program as a Node of their own, or attach a debugger to it.
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true
toolsets:
  # The default needs FUSE 2, which Ubuntu 24.04 lacks.
  appimage: "1.0.3"
# A deb must name a homepage and a maintainer. These lead nowhere: a release sets its own.
extraMetadata:
  homepage: https://forall.invalid
linux:
  # The deb installs the AppArmor profile that Chromium's sandbox needs on Ubuntu 24.04.
  target: [deb, AppImage, tar.gz]
  maintainer: Forall <maintainer@forall.invalid>
  syncDesktopName: true
  category: Science
  # `forall` is the command line.
  executableName: forall-desktop
mac:
  target:
    - target: dmg
      arch: [arm64, x64]
  minimumSystemVersion: "13.0"
  category: public.app-category.education
  # Signed ad hoc, which Apple silicon requires and the hardened runtime refuses. A release sets its own identity.
  identity: "-"
  hardenedRuntime: false
win:
  target: [nsis, zip]
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
