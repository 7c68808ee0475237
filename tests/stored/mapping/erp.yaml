format_version: 1
tables:
  tilaukset:
    purpose: operations
    join: {sheet: koneet, by: Kone}
    leave_out: "[Tila] = 'peruttu'"
    columns:
      Tilaus: job
      Vaihe: operation
      Kone: machine
      time: {role: duration, unit: hours, formula: "[Kpl] / [Nopeus]"}
