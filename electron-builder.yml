appId: org.backplane.workstation
productName: Backplane
icon: assets/icons/icon.png
directories:
  output: release
files:
  - dist/**
  # Node's code cache is of no use to Electron.
  - "!dist/node/*.v8-*"
  - LICENSE
# node-pty uses N-API, so one build of it serves Node and Electron alike.
npmRebuild: false
asarUnpack:
  - node_modules/node-pty/**
publish: null

fileAssociations:
  - ext: dnode
    name: Backplane node image
    description: Backplane node image
    mimeType: application/x-backplane-node
    role: Editor

linux:
  target: [AppImage, deb]
  executableName: backplane
  category: Development
  maintainer: The Backplane contributors
  synopsis: Write and debug device drivers on an emulated Apollo Domain node

mac:
  target: dmg
  category: public.app-category.developer-tools

win:
  target: nsis

nsis:
  oneClick: false
  # NSIS registers file types only in an installation for the whole machine.
  perMachine: true
  allowToChangeInstallationDirectory: true
