<script lang="ts">
  import {
    BookOpen,
    ChartSpline,
    Columns2,
    History,
    Keyboard,
    LayoutGrid,
    Monitor,
    Moon,
    SquareFunction,
    Sun,
    Trash2,
  } from "lucide";
  import mark from "../theme/mark.svg";
  import { theme } from "../theme/theme.ts";
  import Icon from "../ui/Icon.svelte";
  import IconButton from "../ui/IconButton.svelte";
  import Menu from "../ui/Menu.svelte";
  import { COMMANDS, giveCommand, keyOf } from "./commands.ts";
  import { navigation } from "./navigation.svelte.ts";
  import Queue from "./Queue.svelte";

  const TABS = [
    { view: "workbench", command: "problems", icon: SquareFunction },
    { view: "gallery", command: "examples", icon: LayoutGrid },
    { view: "history", command: "history", icon: History },
    { view: "sweeps", command: "sweeps", icon: ChartSpline },
    { view: "compare", command: "compare", icon: Columns2 },
  ] as const;

  const THEMES = [
    { choice: "system", label: "As the system", icon: Monitor },
    { choice: "light", label: "Light", icon: Sun },
    { choice: "dark", label: "Dark", icon: Moon },
  ] as const;

  const themeItems = $derived(
    THEMES.map(({ choice, ...item }) => ({
      ...item,
      checked: theme.choice === choice,
      run: () => (theme.choice = choice),
    })),
  );
</script>

<header class="row">
  <span class="row brand"><img src={mark} alt="" width="22" height="22" />Forall</span>
  <nav class="row" aria-label="Views">
    {#each TABS as { view, command, icon } (view)}
      <button
        type="button"
        class="quiet"
        title={keyOf(command)}
        aria-current={navigation.route.view === view ? "page" : undefined}
        onclick={() => navigation.show(view)}
      >
        <Icon {icon} />{COMMANDS[command].label}
      </button>
    {/each}
  </nav>
  <span class="spacer"></span>
  <Queue />
  <button type="button" class="quiet" title={keyOf("reference")} onclick={() => giveCommand("reference")}>
    <Icon icon={BookOpen} />Reference
  </button>
  <button type="button" class="quiet" title={keyOf("bin")} onclick={() => giveCommand("bin")}>
    <Icon icon={Trash2} />Bin
  </button>
  <IconButton icon={Keyboard} label="Keyboard shortcuts" onclick={() => giveCommand("shortcuts")} />
  <Menu label="Theme" icon={theme.dark ? Moon : Sun} iconOnly items={themeItems} />
</header>

<style>
  header {
    flex: none;
    gap: 2px;
    height: 44px;
    isolation: isolate;
    padding: 0 10px 0 12px;
    border-bottom: 1px solid var(--border);
    background: var(--surface);
  }

  .brand {
    margin-right: 18px;
    font-size: 14px;
    font-weight: 650;
    letter-spacing: -0.01em;
  }

  nav {
    gap: 2px;
  }

  nav button[aria-current]:enabled {
    background: var(--accent-soft);
    color: var(--accent);
  }
</style>
