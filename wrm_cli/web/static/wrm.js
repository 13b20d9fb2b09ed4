"use strict";
const wrm = (() => {
  const api = (id) => getElement(id)?.api;
  const markAt = (cell) => cell.context.marks[`${cell.node?.rowIndex} ${cell.colDef.field}`];

  const sheets = () => [...document.querySelectorAll(".sheet")];
  const gridIn = (sheet) => api(sheet.firstElementChild);
  const sheetOf = (grid) => sheets().find((sheet) => gridIn(sheet) === grid);
  const isOpen = (sheet) => gridIn(sheet)?.getEditingCells().length > 0;
  const tell = (sheet, name, detail) => sheet?.dispatchEvent(new CustomEvent(name, { detail }));
  const indexOf = (column) => Number(column?.getColId().slice(1)) || 0;
  const MESSAGE_BYTES = 900_000; // The socket takes a million, and the text is quoted twice in it.

  // AG Grid's free edition has no clipboard, so a block of cells goes to the server as text.
  document.addEventListener("paste", (event) => {
    const sheet = document.activeElement?.closest(".sheet");
    const grid = sheet && gridIn(sheet);
    const text = event.clipboardData.getData("text/plain");
    if (!grid || !text || (isOpen(sheet) && !/[\t\n]/.test(text))) return;
    event.preventDefault();
    const cell = grid.getFocusedCell();
    const fits = new Blob([JSON.stringify(JSON.stringify(text))]).size < MESSAGE_BYTES;
    grid.stopEditing(true);
    tell(sheet, "pasted", { text: fits ? text : null, row: cell?.rowIndex ?? 0, column: indexOf(cell?.column) });
  });

  // In a text box, Ctrl-Z is the browser's own.
  document.addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.shiftKey || event.altKey || event.key.toLowerCase() !== "z") return;
    if (event.target.closest("input:not([type=checkbox]), textarea, [role=dialog]") || !sheets().length) return;
    event.preventDefault();
    tell(event.target.closest(".sheet") ?? sheets()[0], "undone");
  });

  // A click acts on what the user sees: the open cell is sent ahead of it, even if the cell has
  // kept the focus, as it does under a finger. And the second click of a double click is dropped.
  document.addEventListener("click", (event) => {
    const button = event.target.closest("button, a, [role=tab]");
    if (!button) return;
    if (event.detail > 1 && button.matches("button:not(.repeats)")) {
      event.preventDefault();
      event.stopImmediatePropagation();
      return;
    }
    for (const sheet of sheets().filter(isOpen)) {
      gridIn(sheet).stopEditing();
      tell(sheet, "typing", false);
    }
  }, true);

  addEventListener("beforeunload", (event) => {
    if (document.querySelector("footer")?.dataset.state || sheets().some(isOpen)) event.preventDefault();
  });

  return {
    touch: matchMedia("(pointer: coarse)").matches,
    column: {
      editable: true,
      sortable: false,
      cellDataType: false,
      autoHeaderHeight: true,
      // AG Grid's own event comes later than the click that closed the cell.
      valueSetter({ api: grid, data, column, newValue }) {
        const text = String(newValue ?? "");
        if (text === data[column.getColId()]) return false;
        data[column.getColId()] = text;
        tell(sheetOf(grid), "edited", { row: data.index, column: indexOf(column), text });
        return true;
      },
      cellClassRules: {
        error: (cell) => markAt(cell)?.[0] === "error",
        warning: (cell) => markAt(cell)?.[0] === "warning",
      },
      valueFormatter: ({ value, colDef }) => colDef.cellEditorParams?.names?.[value] ?? value,
      tooltipValueGetter: (cell) => markAt(cell)?.[1],
    },
    typing({ api: grid }) {
      const sheet = sheetOf(grid);
      if (sheet) tell(sheet, "typing", isOpen(sheet));
    },
    activity: (cell) => (/^[a-z]+( |$)/.test(cell.value) ? `does-${cell.value.split(" ")[0]}` : ""),
    // Arrows move within a grid. Tab leaves it, unless a cell is being typed in.
    tab: (move) => (move.editing && move.nextCellPosition) || false,
    speak(language) {
      document.cookie = `wrm_lang=${language}; path=/; max-age=31536000; samesite=strict`;
      location.reload();
    },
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
      const grid = api(id);
      const cell = grid && sheetOf(grid).contains(document.activeElement) && grid.getFocusedCell();
      grid?.updateGridOptions({ columnDefs, rowData });
      if (cell) wrm.focus(id, cell.rowIndex, cell.column.getColId());
    },
    // The grid of a tab that has just been opened takes a moment to appear.
    focus(id, row, column, tries = 100) {
      const grid = api(id);
      if (!grid?.getDisplayedRowCount()) return void (tries && setTimeout(wrm.focus, 30, id, row, column, tries - 1));
      row = Math.min(row, grid.getDisplayedRowCount() - 1);
      column = grid.getColumn(column) ? column : "c0";
      grid.ensureIndexVisible(row);
      grid.ensureColumnVisible(column);
      grid.setFocusedCell(row, column);
    },
    fit(frame) {
      const body = frame.contentDocument?.body;
      const resize = () => (frame.style.height = `${body.scrollHeight + 16}px`);
      if (body) new frame.contentWindow.ResizeObserver(() => requestAnimationFrame(resize)).observe(body);
    },
  };
})();
