import "@fontsource-variable/inter/index.css";
import "@fontsource-variable/jetbrains-mono/index.css";
import "./theme/tokens.css";
import "./theme/base.css";
import "./theme/controls.css";
import { mount } from "svelte";
import { activity } from "./api/activity.svelte.ts";
import { preferences } from "./api/preferences.svelte.ts";
import { adoptToken } from "./api/token.ts";
import { analyser } from "./editor/analyser.ts";
import App from "./frame/App.svelte";
import { attempt } from "./ui/toasts.svelte.ts";

adoptToken();
analyser.prepare();
void activity.follow();
await attempt(() => preferences.load());
mount(App, { target: document.body });
