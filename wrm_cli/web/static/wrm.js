"use strict";
const wrm = (() => {
  const api = (id) => getElement(id)?.api;
  const markAt = (cell) => cell.context.marks[`${cell.node?.rowIndex} ${cell.colDef.field}`];

  // AG Grid's free edition has no clipboard, so a block of cells goes to the server as text.
  document.addEventListener("paste", (event) => {
    const sheet = document.activeElement?.closest(".sheet");
    const grid = sheet && api(sheet.firstElementChild);
    const text = event.clipboardData.getData("text/plain");
    if (!grid || !text || (grid.getEditingCells().length && !/[\t\n]/.test(text))) return;
    event.preventDefault();
    const cell = grid.getFocusedCell();
    const column = Number(cell?.column.getColId().slice(1)) || 0;
    grid.stopEditing(true);
    const detail = { text, row: cell?.rowIndex ?? 0, column };
    sheet.dispatchEvent(new CustomEvent("pasted", { detail }));
  });

  addEventListener("beforeunload", (event) => {
    if (document.querySelector("footer")?.dataset.state) event.preventDefault();
  });

  return {
    touch: matchMedia("(pointer: coarse)").matches,
    column: {
      editable: true,
      sortable: false,
      cellDataType: false,
      autoHeaderHeight: true,
      cellClassRules: {
        error: (cell) => markAt(cell)?.[0] === "error",
        warning: (cell) => markAt(cell)?.[0] === "warning",
      },
      tooltipValueGetter: (cell) => markAt(cell)?.[1],
    },
    activity: (cell) => (/^[a-z]+$/.test(cell.value) ? `does-${cell.value}` : ""),
    // Arrows move within a grid. Tab leaves it, unless a cell is being typed in.
    tab: (move) => (move.editing && move.nextCellPosition) || false,
    turn(address) {
      history.replaceState(null, "", address);
      scrollTo(0, 0);
    },
    mark(id, marks) {
      if (!api(id)) return;
      api(id).getGridOption("context").marks = marks;
      api(id).refreshCells({ force: true, suppressFlash: true });
    },
    fill(id, columnDefs, rowData) {
      for (const column of columnDefs) if (column[":cellClass"]) column.cellClass = wrm.activity;
      columnDefs.forEach((column) => delete column[":cellClass"]);
      api(id)?.updateGridOptions({ columnDefs, rowData });
    },
    focus(id, row, column) {
      api(id)?.ensureIndexVisible(row);
      api(id)?.ensureColumnVisible(column);
      api(id)?.setFocusedCell(row, column);
    },
    fit(frame) {
      const body = frame.contentDocument?.body;
      const resize = () => (frame.style.height = `${body.scrollHeight + 16}px`);
      if (body) new frame.contentWindow.ResizeObserver(() => requestAnimationFrame(resize)).observe(body);
    },
  };
})();
