<!-- @component The rule between two panes. Dragging it, or the arrow keys, set the share of the one before it. -->
<script lang="ts">
  interface Props {
    label: string;
    /** In per cent of the parent's width. */
    share: number;
    onchange: (share: number) => void;
  }

  let { label, share, onchange }: Props = $props();
  const [LEAST, MOST, STEP] = [30, 65, 2];

  function move(wanted: number): void {
    onchange(Math.min(MOST, Math.max(LEAST, Math.round(wanted * 10) / 10)));
  }

  function onpointermove(event: PointerEvent & { currentTarget: HTMLElement }): void {
    const box = event.currentTarget.parentElement?.getBoundingClientRect();
    if (box && event.currentTarget.hasPointerCapture(event.pointerId))
      move((100 * (event.clientX - box.left)) / box.width);
  }

  function onkeydown({ key }: KeyboardEvent): void {
    if (key === "ArrowLeft" || key === "ArrowRight") move(share + (key === "ArrowLeft" ? -STEP : STEP));
  }
</script>

<div
  role="slider"
  tabindex="0"
  aria-label={label}
  aria-valuemin={LEAST}
  aria-valuemax={MOST}
  aria-valuenow={share}
  onpointerdown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
  {onpointermove}
  {onkeydown}
></div>

<style>
  div {
    z-index: 1;
    flex: none;
    width: 7px;
    margin: 0 -3px;
    border-inline: 3px solid transparent;
    background: var(--border) padding-box;
    cursor: col-resize;
    touch-action: none;
    user-select: none;
  }

  div:is(:hover, :focus-visible) {
    border-inline-width: 2px;
    outline: none;
    background-color: var(--accent);
  }
</style>
