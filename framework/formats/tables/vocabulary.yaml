# What people call things in a table. `flexshop columns` lists it.
# Case, accents, spaces and punctuation do not count. An earlier name wins over a later one.
# `weak` names count only where no other column has the role.

columns:
  job:
    help: The order that a row belongs to. Two columns may name it together.
    en: job, order, work order, production order, manufacturing order, wo, lot, batch, shop order,
      works order, prod order, process order, mfg order, mo, sales order
    erp: AUFNR, production_id
    de: Auftrag, Fertigungsauftrag, Auftragsnummer, Auftragsnr, Produktionsauftrag, Los
    fr: ordre, commande, ordre de fabrication, OF, travail
    es: pedido, trabajo, orden, orden de fabricación, orden de producción, orden de trabajo, lote
    pt: ordem, ordem de produção, ordem de fabrico, ordem de serviço, trabalho, encomenda
    it: commessa, ordine, ordine di produzione, lavoro, lotto, ODP
    pl: zlecenie, zlecenia, zlecenie produkcyjne, zamówienie, zamówienia
    tr: iş, iş emri, sipariş, üretim emri
    zh: 工件, 订单, 工单, 作业, 生产订单, 訂單, 工單
    weak: reference, project, name, id
  product:
    help: What is made. It links orders to routings, and names the job where nothing else does.
    en: part, product, item, article, sku, component, model, production item, item to manufacture,
      routing id, route id, variant
    erp: material, MATNR, bill of material, BOM
    de: Artikel, Teil, Produkt, Bauteil, Werkstück, Teilenummer, Sachnummer
    fr: produit, pièce
    es: producto, pieza, artículo
    pt: produto, peça, artigo
    it: prodotto, articolo, pezzo
    pl: wyrób, wyrobu, część, produktu, detal
    tr: ürün, parça, malzeme
    zh: 产品, 零件, 物料, 產品
  operation:
    help: The step of the job. Numbers, and labels such as OP10, give the order.
    en: step, sequence, seq, operation sequence, op seq, operation, op, oper, task, stage, position,
      activity, process, process step, routing step, oper seq, operation seq, step seq, task seq,
      routing seq, opn, phase, pos
    erp: VORNR, operation activity, job card, idx
    de: Arbeitsgang, Vorgang, Schritt, Arbeitsschritt, Arbeitsvorgang, AG, AVO, Vorgangsnummer
    fr: opération, étape, tâche
    es: operación, paso, secuencia, etapa, tarea, proceso, fase
    pt: operação, sequência, passo, tarefa, processo
    it: operazione, lavorazione, sequenza, attività
    pl: operacja, operacji, krok, etap, zadanie
    tr: operasyon, işlem, adım, aşama
    zh: 工序, 步骤, 工步, 操作
  sequence:
    help: A step's place in the route, where the steps have names.
    en: step order, op order, operation order, task order, route order, routing order, sort order,
      order in job, order in route, process sequence, route position
    de: Reihenfolge, Folge, Arbeitsfolge
    pl: kolejność
    tr: sıra, işlem sırası, operasyon sırası
    zh: 顺序, 工序顺序
  machine:
    help: The machine, a list of those that can do the step, or a group.
    en: machine, resource, work center, work centre, workstation, station, equipment, mach, mc,
      eligible machine, possible machine, allowed machine, candidate machine, machine option,
      primary machine, main machine, preferred machine, wc, work ctr, work place,
      compatible machine, capable machine, suitable machine, permitted machine, feasible machine,
      qualified machine, eligible resource, eligible work center, machine list
    erp: ARBPL
    de: Maschine, Maschinen, Arbeitsplatz, Anlage, Ressource, Betriebsmittel
    fr: poste, poste de travail, poste de charge, centre de charge
    es: máquina, centro de trabajo, puesto de trabajo, puesto, recurso, equipo, estación
    pt: centro de trabalho, posto de trabalho, posto, equipamento
    it: macchina, macchine, centro di lavoro, risorsa, postazione
    pl: maszyna, maszyny, stanowisko, stanowiska, gniazdo, zasób
    tr: makine, makina, tezgah, iş merkezi, istasyon, iş istasyonu
    zh: 机器, 设备, 机床, 机台, 工作中心, 可选机器, 可用机器, 加工设备, 加工机器, 機器, 設備
    weak: line, cell, department, processor
  group:
    help: A machine's group. An operation that names the group may use any of its machines.
    en: machine group, machine type, workstation type, resource group, resource type,
      work center group, work center type, machine class, pool
    de: Maschinengruppe, Maschinentyp
    fr: groupe de machines, type de machine
    es: grupo de máquinas, tipo de máquina
    it: gruppo macchine, tipo macchina
    pl: grupa maszyn
    tr: makine grubu
    zh: 设备组, 机器组, 设备类型
  count:
    help: How many such machines there are.
    en: machine count, number of machines, no of machines, num machines, machines available,
      parallel machines, identical machines, machine qty, machine quantity
    de: Maschinenanzahl, Anzahl Maschinen
    fr: nombre de machines
    es: número de máquinas, cantidad de máquinas
    it: numero di macchine
    pl: liczba maszyn
    tr: makine sayısı
    zh: 机器数量, 设备数量, 台数
  route:
    help: All of a job's machines in one cell, as in Saw (3) > Mill (4).
    en: route, routing, machine sequence, machine order, process route, path
    de: Maschinenfolge
    fr: gamme
    es: ruta
    pt: roteiro
    it: percorso
    pl: marszruta
    tr: rota
    zh: 工艺路线
  duration:
    help: The time for the whole lot.
    en: duration, processing time, process time, proc time, processing, run time, cycle time,
      operation time, time, dur, pt, run, op time, machine time, machining time, work time,
      production time, task time, task duration, operation duration, step time, step duration,
      processing duration, running time, lot time, batch time
    erp: manual duration
    de: Dauer, Zeit, Bearbeitungszeit, Laufzeit, Bearbeitungsdauer, Maschinenzeit, Vorgabezeit,
      Fertigungszeit, Prozesszeit, Sollzeit, Planzeit, Zykluszeit, Taktzeit
    fr: durée, temps, temps opératoire, temps de traitement, temps d'usinage, temps d'exécution,
      temps de cycle, temps machine
    es: duración, tiempo, tiempo de proceso, tiempo de procesamiento, tiempo de operación,
      tiempo de ejecución, tiempo de ciclo
    pt: duração, tempo, tempo de processamento, tempo de processo, tempo de operação, tempo de ciclo
    it: durata, tempo di lavorazione, tempo macchina
    pl: czas, czas trwania, czas obróbki, czas operacji, czas wykonania, czas cyklu
    tr: süre, işlem süresi, operasyon süresi, zaman, çevrim süresi
    zh: 加工时间, 工时, 时间, 时长, 处理时间, 加工时长, 加工工时, 加工時間, 节拍
    weak: length
  piece_time:
    help: The time for one piece. Any duration that says `per piece` or `/pc` is one too.
    en: piece time, unit time, unit run time, unit processing time
    erp: VGW02
    de: Stückzeit, Einzelzeit, te
    fr: temps unitaire, durée unitaire
    es: tiempo unitario
    pt: tempo unitário
    pl: czas jednostkowy, tj
    tr: birim süre, birim süresi, birim işlem süresi, birim zaman
    zh: 单件工时, 单件时间, 单件加工时间, 单位工时
  rate:
    help: Pieces in a unit of time, as in `pcs/h`.
  load_time:
    help: The time for one load. The quantity is made in whole loads.
    en: time per load
  load_size:
    help: The pieces in one load.
    en: load size, pieces per load, pieces per batch, parts per load, parts per batch, pcs per load,
      pcs per batch, units per batch, units per load, batch capacity, load capacity, max batch size
    de: Chargengröße
  efficiency:
    help: A speed as a share of the usual. At 80%, or 0.8, 4 hours of work take 5.
    en: efficiency, time efficiency, machine efficiency, efficiency factor, speed factor,
      relative speed, speed multiplier
    de: Leistungsgrad, Zeitgrad
    es: eficiencia
    it: efficienza
    zh: 效率
  total:
    help: The whole time of a row, with its setup.
    en: total time, total duration, total processing time
    de: Gesamtzeit, Gesamtdauer
    fr: temps total, durée totale
    es: tiempo total
    it: tempo totale
    pt: tempo total
    tr: toplam süre
    zh: 总工时, 总时间
  setup:
    help: A row's own setup time, which is added to its duration.
    en: setup, setup time, setup duration, preparation time, prep time, make ready
    erp: VGW01
    de: Rüstzeit, Rüsten, tr
    fr: réglage, temps de réglage, temps de préparation
    es: preparación, tiempo de preparación, tiempo de setup
    pt: preparação, tempo de preparação, tempo de setup
    it: attrezzaggio, tempo di attrezzaggio
    pl: przezbrojenie, czas przezbrojenia, czas przygotowania, tpz
    tr: hazırlık, hazırlık süresi, ayar süresi, kurulum süresi
    zh: 准备时间, 准备工时, 调机时间
  quantity:
    help: The number of pieces. Only a time per piece is multiplied by it.
    en: quantity, qty, order quantity, order qty, lot size, batch size, pieces, pcs, qty ordered,
      quantity ordered, demand, lot qty, batch qty, production qty, job qty, job quantity
    erp: operation quantity, op qty, qty to manufacture, quantity to produce, product qty,
      for quantity, MGVRG, GAMNG
    de: Menge, Stückzahl, Losgröße, Auftragsmenge, Vorgangsmenge, Anzahl, Stück
    fr: quantité, qté
    es: cantidad, unidades, piezas
    pt: quantidade, qtd, qtde
    it: quantità, qtà, pezzi
    pl: ilość, liczba sztuk
    tr: miktar, adet
    zh: 数量, 批量, 订单数量, 數量
    weak: units, count, amount
  base_quantity:
    help: The number of pieces that the time per piece is given for.
    en: base quantity, base qty
    erp: BMSCH
    de: Basismenge
  unit:
    help: The unit of a row's times.
    en: time unit, unit, uom, unit of measure, unit of time, duration unit, setup unit, run unit,
      setup time unit, run time unit, time uom, units
    erp: VGE01, VGE02
    de: Zeiteinheit, Einheit
    fr: unité, unité de temps
    es: unidad, unidad de tiempo
    pt: unidade, unidade de tempo
    it: unità, unità di misura, UM
    pl: jednostka, jednostka czasu
    tr: birim, zaman birimi
    zh: 单位, 时间单位
  wait:
    help: The least time from this step's end to the next one's start. It holds no machine.
    en: wait, wait after, wait time, waiting time, wait time after, lag after, delay after
    de: Liegezeit, Wartezeit danach
    fr: attente, temps d'attente, attente après
    es: espera, tiempo de espera
    pt: tempo de espera
    it: attesa, tempo di attesa
    pl: czas oczekiwania
    tr: bekleme, bekleme süresi
    zh: 等待时间
  max_wait:
    help: The most time from this step's end to the next one's start. 0 is no wait at all.
    en: max wait, maximum wait, max wait time, maximum wait time, max waiting time, longest wait,
      maximum waiting time, max lag, max time lag, maximum time lag, max wait after
    de: maximale Liegezeit, max Liegezeit, maximale Wartezeit
  blocking:
    help: Yes, for a step that keeps its machine until the next one starts.
    en: blocking, blocks machine, no buffer
    de: blockierend
  pausable:
    help: No, for a step that must fit into one open stretch.
    en: pausable, can pause, may pause, interruptible, resumable
    de: unterbrechbar
    es: interrumpible
    it: interrompibile
    zh: 可中断
  after:
    help: The jobs or operations that must be done first.
    en: after, predecessor, depends on, dependency, dependencies, preceded by, prerequisite,
      immediate predecessor, pred, follows, waits for, blocked by, precedence
    de: Vorgänger
    fr: prédécesseur, antécédent, après
    es: predecesor, predecesores, predecesora, depende de
    pt: predecessores, predecessora, precedente
    it: predecessore, predecessori
    pl: poprzednik, poprzedniki
    tr: öncül, öncüller
    zh: 紧前, 前置任务
  after_job:
    help: The same, where the names are those of jobs.
    en: after job, predecessor job, previous job, depends on job, after order, predecessor order
    zh: 前置工件, 前置订单
  after_operation:
    help: The same, where the names are those of operations.
    en: after operation, after op, after step, predecessor operation, predecessor op,
      predecessor step, previous operation, previous op, previous step, prev op
    zh: 紧前工序, 前置工序
  after_machine:
    help: The same, where a step of the job is named by its machine.
    en: after machine
  before_job:
    help: The jobs that wait for this one, such as the assembly that it goes into.
    en: before job, goes into, feeds, parent job, parent order, successor job, next assembly
    de: Folgeauftrag
  release:
    help: The earliest start of the job.
    en: release, release time, release date, released, ready, ready time, earliest start, arrival,
      arrival time, arrival date, ready date, earliest start date, not before
    de: Freigabe, frühester Start, Freigabedatum
    fr: début au plus tôt, date de disponibilité
    es: liberación, fecha de liberación, llegada
    pt: liberação, data de liberação
    it: rilascio, data di rilascio
    pl: najwcześniejszy start
    tr: en erken başlama
    zh: 到达时间, 释放时间, 最早开始时间
  due:
    help: When the job should be done.
    en: due, due date, due time, deadline, delivery date, due by, need date, promised date
    erp: basic finish date, date deadline, GLTRP
    de: Liefertermin, Termin, Fälligkeit, Lieferdatum, Endtermin
    fr: échéance, date d'échéance, date de livraison
    es: fecha de entrega, vencimiento, fecha límite
    pt: prazo, data de entrega, prazo de entrega
    it: scadenza, data di consegna
    pl: termin realizacji, termin dostawy
    tr: teslim tarihi, termin tarihi
    zh: 交期, 交货期, 交货日期, 截止日期
  deadline:
    help: When the job must be done. A column named just `deadline` is a due date, unless you say so.
    en: hard deadline, firm deadline, strict deadline, must be done by, must finish by
  weight:
    help: How much the job's lateness counts. A larger weight counts more.
    en: weight, job weight, tardiness weight, priority weight
    de: Gewichtung
    fr: pondération
    es: ponderación
    zh: 权重
  priority:
    help: Never used as it is, since 1 may be the first or the least.
    en: priority, prio, urgency, importance
    de: Priorität, Gewicht
    fr: priorité, poids
    es: prioridad, peso
    pt: prioridade
    it: priorità
    pl: priorytet, waga
    tr: öncelik, ağırlık
    zh: 优先级
  family:
    help: What the setup times are listed by.
    en: family, setup family, product family, setup group
    de: Familie, Rüstgruppe, Rüstfamilie
    fr: famille
    es: familia
    it: famiglia
    pl: rodzina
    tr: aile
    zh: 产品族
  status:
    help: How far a step or an order is, whether a machine works, or whether a calendar's row opens.
    en: status, state, progress, op status, operation status, order status, job status, step status,
      machine status, condition, done, finished, completed, complete, cancelled, canceled
    de: Zustand, Bearbeitungsstand
    fr: statut, état
    es: estado
    it: stato
    tr: durum
    zh: 状态
  actual_start:
    help: When the step really began.
    en: actual start, started, started at, started on, actual start time, actual start date, real start
    de: Ist-Start, Ist-Beginn
  actual_end:
    help: When the step really ended.
    en: actual end, actual finish, finished at, finished on, ended, ended at, completed at, completed on,
      actual end time, actual end date, actual finish date, actual finish time, done at, real end
    de: Ist-Ende
  actual_machine:
    help: Where the step ran, or is running.
    en: actual machine, running on, ran on, done on, actual work center, actual resource
    de: Ist-Maschine, Ist-Arbeitsplatz
  actual_operator:
    help: Who did the step, or is at it.
    en: actual operator, actual worker, actual resources
  remaining:
    help: The work that is left of a step that has begun.
    en: remaining, remaining time, time remaining, time left, work left, remaining work, remaining duration
    de: Restzeit, Restdauer
  quantity_done:
    help: The pieces that are through the step, or through the whole order.
    en: quantity done, qty done, done qty, done quantity, qty completed, quantity completed, completed qty,
      completed quantity, qty complete, confirmed qty, confirmed quantity, qty produced, produced,
      quantity produced, produced qty, good qty, pieces done, pcs done, qty finished, finished qty
    de: Gutmenge, Istmenge, rückgemeldete Menge
  quantity_left:
    help: The pieces that are still to do.
    en: quantity left, qty left, remaining qty, remaining quantity, qty remaining, quantity remaining,
      open qty, open quantity, qty open, outstanding qty, pieces left, pcs left, balance qty
    de: Restmenge, offene Menge
  share_done:
    help: How much of the step is done, as in 40% or 0.4.
    en: percent done, percent complete, pct complete, pct done, share done
  pin_machine:
    help: The machine that every plan keeps for the step.
    en: pin machine, pinned machine, fixed machine, locked machine
  pin_start:
    help: The start that every plan keeps for the step.
    en: pin start, pinned start, fixed start, locked start, must start at, must start on
  valid_from:
    help: The first day of a shift.
    en: valid from, effective from, first day, effective start
    de: gültig ab
  valid_to:
    help: The last day of a shift.
    en: valid to, valid until, valid through, effective to, effective until, last day, effective end
    de: gültig bis
  break_from:
    help: When a shift's break begins.
    en: break start, break from, break begin, lunch start, lunch from, pause start
    de: Pause von, Pausenbeginn
  break_to:
    help: When a shift's break ends.
    en: break end, break to, break until, lunch end, lunch to, pause end
    de: Pause bis, Pausenende
  operator:
    help: Who does the step, or runs the machine. A list gives a choice, and `+` asks for both.
    en: operator, worker, employee, person, people, staff, technician, machinist, crew, crew size,
      assigned to, done by
    de: Mitarbeiter, Bediener, Werker, Personal
    fr: opérateur, ouvrier
    es: operario, operador, trabajador
    it: operatore, operatori, addetto
    pl: pracownik
    tr: operatör, işçi
    zh: 操作员, 工人, 人员
  skill:
    help: What the operator must be able to do. On a sheet of resources, what each can do.
    en: skill, qualification, competence, competency, certification, trade
    de: Qualifikation, Fähigkeit, Fähigkeiten
    fr: compétence
    es: habilidad, habilidades, cualificación
    it: competenza, competenze
    zh: 技能
  tool:
    help: A tool that the step holds throughout.
    en: tool, tooling, fixture, jig, mould, mold, die
    de: Werkzeug, Vorrichtung
    fr: outil, outillage, moule
    es: herramienta, molde, utillaje
    it: utensile, stampo, attrezzatura
    pl: narzędzie
    tr: kalıp
    zh: 模具, 夹具, 工装
  attended:
    help: For how long the operator stays, from the start. Empty or yes is throughout, no is not at all.
    en: attended, attended time, attendance, attended for, operator time, manned, manned time
    de: Bedienzeit
  resource:
    help: On a sheet of resources, the name of a person or a tool.
    en: name, resource, operator, worker, employee, person, staff, tool, fixture, mould, mold, id
    de: Mitarbeiter, Bediener, Werkzeug
    fr: nom, opérateur, outil
    es: nombre, operario, herramienta
  plan_start:
    help: The date of time 0, in a table that has no Settings sheet.
    en: plan start
  available:
    help: When a machine can begin.
    en: available, available from, availability, available time, from, ready, release, start,
      free from
    de: verfügbar ab
    fr: disponible
    zh: 可用时间
  from:
    help: The first of a pair, or the start of a shift or a downtime.
    en: from, from machine, origin, start, start time, start date, from date, begin, opens, down from,
      shift start, open, open from, opening, opening time, work start
    de: von, Beginn, ab
    fr: de, début, du
    es: desde, inicio, origen
    it: da, dal, inizio
    pl: od, początek
    tr: başlangıç
    zh: 开始, 开始时间, 从
  to:
    help: The second of a pair, or the end of a shift or a downtime.
    en: to, to machine, destination, end, end time, end date, to date, until, finish, closes,
      down until, down to, shift end, close, open until, open to, closing, closing time, work end
    de: nach, bis, Ende
    fr: à, vers, fin, au
    es: hasta, destino
    pt: até, fim, para
    it: al, fine
    pl: do, koniec
    tr: bitiş
    zh: 结束, 结束时间, 到
  days:
    help: The weekdays of a shift.
    en: days, day, weekday, day of week, working days
    de: Tage, Tag, Wochentag, Wochentage
    fr: jour
    es: día
    it: giorni, giorno
    pl: dni, dzień
    tr: gün, günler
    zh: 星期
  date:
    help: The day of a downtime, or of opening hours that hold only then.
    en: date, day
    de: Datum
    es: fecha
    it: data
    tr: tarih
    zh: 日期

# Further names that hold on one kind of sheet.
on_sheet:
  machines:
    machine: name
    count: count, number, how many, copies, units, number of units, quantity, qty, Anzahl, Menge,
      nombre, quantité, cantidad, quantidade, quantità, liczba, ilość, adet, 数量
    group: group, type, Gruppe, groupe, grupo, gruppo, grupa, grup
  resources:
    count: count, number, how many, copies, units, quantity, qty, headcount, capacity, Anzahl
    machine: machines, can run, can operate, operates, runs, qualified for, qualified machines,
      Maschinen
  setups:
    duration: setup, setup time, changeover, changeover time, Rüstzeit
    from_family: from family
    to_family: to family
    from_job: from job
    to_job: to job
    from_operation: from operation
    to_operation: to operation
    from: from product, previous
    to: to product, next
  transport:
    duration: transport, transport time, travel time, move time, Transportzeit

sheets:
  operations: operation, routing, route, Arbeitsplan, Arbeitspläne, Arbeitsgänge, Vorgänge, gamme,
    ruta, operaciones, roteiro, operações, cicli, operazioni, marszruty, operacje, rota, rotalar,
    工艺路线, 工序
  jobs: job, order, work order, production order, manufacturing order, sales order, order book,
    order list, job list, customer order,
    demand, Aufträge, Auftrag, commande, ordre, pedido, órdenes, ordens, ordini, commesse, zlecenia,
    siparişler, 订单, 工单
  machines: machine, resource, work center, work centre, workstation, machine group,
    machine list, Maschinen,
    Arbeitsplätze, máquina, macchine, maszyny, makineler, 机器, 设备
  resources: resource, operator, worker, staff, employee, people, personnel, crew, skill,
    skill matrix, skills matrix, tool, tooling, fixture, mould, mold, Mitarbeiter, Personal, Werkzeuge,
    opérateur, outil, operario, operatori, 人员
  setups: setup, setup time, changeover, changeover time, Rüstzeiten, Rüstmatrix, réglage,
    preparación, attrezzaggi, przezbrojenia, hazırlık, 换型时间
  transport: transport, transport time, travel, travel time, Transportzeiten, transporte, trasporto,
    taşıma, 运输时间
  shifts: shift, working hours, opening hours, open hours, working time, Schichten, Arbeitszeiten, horaire,
    turno, turni, zmiany, vardiya, vardiyalar, 班次
  breaks: break, pause, lunch, lunch break, rest period, Pausen, descanso, pausa, przerwy, molalar, 休息
  downtime: downtime, holiday, maintenance, closure, breakdown, shutdown, outage, Wartung, Feiertage,
    Stillstand, Stillstände, arrêt, jours fériés, mantenimiento, festivo, parada, manutenção, feriado,
    manutenzione, fermi, przestoje, święta, bakım, tatiller, 停机, 节假日, 维护
  overtime: overtime, extra shift, extra hours, Überstunden, Sonderschichten, heures supplémentaires,
    horas extra, straordinari, 加班
  settings: setting, Einstellungen, paramètre, ajuste, configurações, impostazioni, ustawienia,
    ayarlar, 设置
  about: about
  sequences: machine sequence, machines sequence, machine order, sequence, machine, routing, route,
    machine matrix, Maschinenfolge, Maschinen, máquina, secuencia, 机器顺序, 机器
  times: time, processing time, process time, duration, Zeiten, Bearbeitungszeiten, temps, tiempo,
    tempo, tempi, czasy, süreler, 加工时间

units:
  seconds: s, sec, secs, second, seconds, sek, Sekunde, Sekunden, seconde, secondes, seg, segundo,
    segundos, secondi, sekundy, sn, saniye, 秒
  minutes: m, min, mins, minute, minutes, mn, Minuten, minuto, minutos, minuti, minuty, minut, dk,
    dak, dakika, 分, 分钟
  hours: h, hr, hrs, hour, hours, Std, Stunde, Stunden, heure, heures, hora, horas, ora, ore, godz,
    godziny, godzin, saat, 小时, 时
  days: d, day, days, Tag, Tage, jour, jours, día, días, giorno, giorni, dni, dzień, gün, 天
  weeks: wk, wks, week, weeks, Woche, Wochen, semaine, semaines, semana, semanas, 周

# What a cell says of a step or an order, and then of a machine.
statuses:
  open: open, waiting, planned, scheduled, released, new, pending, queued, ready, not started, to do,
    todo, created, firm, draft, offen, freigegeben, geplant, en attente, pendiente, 未开始
  running: running, in progress, started, in process, wip, ongoing, processing, läuft, in Arbeit,
    begonnen, en cours, en curso, in corso, 进行中
  interrupted: interrupted, paused, suspended, partial, partly done, partially complete, unterbrochen
  done: done, finished, complete, completed, closed, delivered, shipped, fertig, erledigt, abgeschlossen,
    terminé, terminado, finalizado, completato, 完成, 已完成
  cancelled: cancelled, canceled, cancel, void, deleted, storniert, annulé, cancelado, annullato, 取消
states:
  working: working, ok, up, active, available, running, idle, in use, operational, online, ready, busy,
    in service, aktiv, in Betrieb
  broken: broken, down, out of order, out of service, defect, defective, inactive, retired, offline,
    unavailable, scrapped, decommissioned, disabled, failed, defekt, kaputt, en panne, averiada, 故障
calendar_states:
  open: work, working, workday, working day, working time, production, available, overtime,
    extra shift, extra hours, Arbeit, Arbeitszeit, geöffnet
  closed: break, lunch, pause, closed, off, day off, holiday, non working, not working, down, downtime,
    maintenance, unavailable, shutdown, cleaning, rest, geschlossen, frei, fermé, cerrado, descanso
  cancelled: cancelled, canceled, inactive, disabled, void, deleted, rejected, obsolete, storniert

weekdays:
  Mon: Montag, lundi, lun, lunes, segunda, seg, lunedì, poniedziałek, pon, pn, pazartesi, pzt, 周一
  Tue: Dienstag, Di, mardi, mar, martes, terça, ter, martedì, wtorek, wt, salı, 周二
  Wed: Mittwoch, Mi, mercredi, mer, miércoles, mié, quarta, qua, mercoledì, środa, śr, çarşamba, 周三
  Thu: Donnerstag, Do, jeudi, jeu, jueves, jue, quinta, qui, giovedì, gio, czwartek, czw, perşembe, 周四
  Fri: Freitag, vendredi, ven, viernes, vie, sexta, sex, venerdì, piątek, cuma, 周五
  Sat: Samstag, samedi, sam, sábado, sáb, sabato, sobota, sob, cumartesi, 周六
  Sun: Sonntag, dimanche, dim, domingo, dom, domenica, niedziela, ndz, pazar, 周日
  Mon-Fri: weekdays, workdays
  Sat-Sun: weekend, weekends
  Mon-Sun: daily, every day, all, täglich

words:
  # Left out of a header, where it is unknown with them.
  filler: id, ids, names, codes, numbers, no, nr, num, number, name, code, index, n, nummer, numero, numer, nº, código, codice,
    kod, kodu, numarası, adı, nombre, nome, nom, nazwa, required, expected, planned, estimated, est,
    standard, std, nominal, default, assigned, needed, prévue, prévu, previsto, prevista, estimado,
    esperada, geplante, de, del, di, do, da, du, d, la, of, the, in, en, em
  piece: pc, pcs, pce, piece, pieces, unit, units, part, parts, ea, each, item, items, Stück, Stk, St,
    Teil, unité, pieza, piezas, pza, unidad, ud, un, u, peça, peças, unidade, pezzo, pezzi, pz, szt,
    sztukę, adet, parça, 件, 个
  lot: lot, batch, order, job, op, operation, step, run, machine, Los, Auftrag, lote, lotto, 批
  step: op, operation, oper, o, step, s, stage, st, task, t, seq, process, phase, p, AG, AVO, VG,
    Schritt, Vorgang, Arbeitsgang, Stufe, étape, paso, etapa, fase, operación, operação, operazione,
    operacja, krok, etap, adım, işlem, aşama, 工序, 阶段
  alternative: alt, alternate, alternative, alternatives, alternates, backup, option, fallback,
    substitute, or, alternativ, alternativa, alternativo, alternatywna, alternatif, Ausweich, 备选, 替代
  "yes": yes, y, true, x, 1, ✓, ✔, ja, oui, sí, sim, tak, evet, 是
  "no": no, n, false, 0, nein, non, não, nie, hayır, 否
  # In a column of operators.
  anyone: any, anyone, anybody, all, tbd, tba, unassigned, yes, y, x, true, ja, oui
  nobody: no, false, nein, non, nobody, auto, automatic, unattended, unmanned, 0
  # A calendar's row with one of these does what its sheet says.
  in_force: active, enabled, on, open, in use, valid, approved, confirmed, planned, scheduled, regular,
    normal, shift, aktiv
  # A time for one of these may be for less than the whole quantity, and so may these sizes.
  load: batch, load, charge, tray, rack, Charge
  load_size: batch size, batch qty, lot size, lot qty
  # Beside those of time, in a row of units.
  measure: kg, g, t, mm, cm, qty, text, date, id, no, name, number, eur, usd
  # A time that is per piece in some shops, and for the lot in others.
  cycle: cycle, ciclo, cyklu, Zykluszeit, Taktzeit, çevrim, 节拍, cycletime

# A header or title with such a word would change the plan. If it is not used, the run stops.
# `*` stands for any letters.
telltales:
  alternative: alt, altern*, backup, fallback, substitut*, ausweich*, ersatz*, eligible, other machine*,
    second machine, 2nd machine, secondary, choice, option, options, also, spare, reserve, 备选, 替代, 可选
  wait_before: wait before, delay before, lag before, queue, warteschlange
  wait: wait, waiting, lag, delay, cool*, dry*, cure, curing, rest, dwell, hold, move, transfer, travel,
    transit, transport*, buffer, warte*, "*kuhl*", trockn*, sechage, secado, 冷却, 等待
  setup: setup*, set up, prep*, changeover*, teardown, tear down, cleaning, cleanup, clean up, rust*, abrust*,
    loading, unloading, 换型
  after: predec*, follow, follows, preced*, depend*, prereq*, after, previous, prev, requires, needs, subassembl*, child,
    children, vorganger*, anterior*, poprzed*, onceki, 紧前, 前置
  before_job: before, successor*, next, parent, used in, assembly, nachfolger*, sucesor*, 紧后
  sequence: sequence, seq, sort, rank, step, ordinal, "*folge", secuencia, sequen*, kolejn*, sira*, 顺序
  count: capacity, capacit*, capacid*, kapazit*, kapasite, parallel*, machines, maschinen*, maquinas,
    stations, slots, count, copies, 台数
  pause: break, breaks, lunch, pause*
  closure: shift*, downtime, down, closed, closure*, holiday*, maintenance, unavailab*, availab*,
    calendar, kalend*, calend*, schicht*, wartung*, turno*, vardiya*, day off, days off, 班次, 停机
  repeat: repeat*, recurr*, every, frequency, weekly, daily
  factor: efficiency, oee, speed, factor, yield, scrap, overlap*, utili*, cavit*, ausschuss, 效率
  release: start, earliest, release*, ready, arriv*, beginn, debut, inicio, 开始
  due: end, finish, due, deadline, ende, fin, 结束
  duration: time, times, "*time", duration*, hours, minutes, seconds, labor, labour, lead, "*zeit*",
    "*dauer", temps, duree, tiempo*, duracion, tempo, duracao, durata, czas*, sure, suresi, std value,
    standard value, vgw*, 时间, 工时, 时长

# These stop nothing by themselves. For a `qualified` header, no role is offered.
hints:
  qualified: max*, min, minimum, longest, shortest, limit*, latest, within, most, least, until, to, since,
    before, avg, average, mean, total, remaining, left, over*, extra, lead, shelf, expir*, actual, last,
    delivery, ship*, idle, down*, late*, slack, allowed, window, cost*
  date: date, datum, fecha, data, tarih, day, 日期
  opening: open, opens, opening, work, working, available, shift
  stop: down*, clos*, holiday*, maint*, unavail*, block*, stop*, off, absen*, clean*, repair*, outage*
  state: status, state

# Unless it also has one of these.
harmless:
  columns: note*, comment*, remark*, description, desc, text, customer, client, cost*, price, rate,
    status, actual, real, confirmed, created, modified, updated, entered, printed, timestamp, revision,
    version, bemerkung*, kommentar, kunde, kosten, ist, istzeit, reason, 备注, 实际
  of_machines: mtbf*, mttr*, mttf*, age, power, kw, kwh, energy, serial*, warranty, purchas*, install*,
    bought, built, commission*, acqui*, manufactur*, last, year, baujahr, depreciation, value, co2
  # These may differ between the machines of one step.
  of_alternatives: note*, comment*, remark*, operator*, worker*, tool*, fixture*, program*, pref*,
    rank, choice, option, alt*, primary, default, cost*, price, rate, energy, power, type, status
  sheets: note*, readme, read me, help, instruction*, summary, pivot, report, chart*, gantt, log,
    history, archive, old, backup, copy, example, legend,
    staff, employee*, operator*, contact*, result*, solution, actual*, last, notizen, 说明

# In a table with a column for each machine, other columns of numbers.
beside_machines:
  never: note, notes, comment, comments, remark, remarks, description, customer, client,
    priority, quantity, qty, amount, total, sum, cost, price, weight, status, size, date, index, id,
    row, setup, unnamed, pieces, pcs, count, average, mean, min, max, week, revision, version, menge,
    bemerkung, summe, gesamt, totale, toplam, razem, 合计
  # These show that a column is a machine.
  machines: saw*, mill*, lathe*, drill*, press*, grind*, weld*, laser*, oven*, furnace*, kiln*, paint*,
    cnc*, vmc*, hmc*, edm, robot*, cut*, turn*, bend*, brake*, shear*, punch*, router*, sand*, polish*,
    wash*, dry*, mix*, pack*, print*, assembl*, inspect*, test*, bench*, booth*, jig*, tank*, line*,
    cell*, plasma, waterjet, hon*, bor*, broach*, plan*, shap*, extru*, cast*, forg*, coat*, sew*, fill*,
    label*, finish*, deburr*, sag*, fras*, dreh*, bohr*, schleif*, ofen, scie*, tour, torno*, fres*,
    tornio, 车床, 铣床, 钻床, 磨床, 机
  measures: score, layer*, alloy, length, depth, volume, area, mass, density, pressure, power, energy,
    value, ratio, factor, rating, risk, load, demand, stock, age, margin, profit, complexity, difficulty
  # No machines either, unless they end in a number or a letter, as in `Type A`.
  codes: type, code, category, class, kind, grade, group, colour, color, thickness, width, height,
    diameter, temperature, year, tool, fixture, level, temp, speed, typ, tipo, 类型
  doubtful: lead time, queue time, move time, travel time, transport time, transfer time, lag, delay,
    labor, labour, scrap, yield, efficiency, changeover, predecessor*, successor*, next, previous,
    start, end, machines, operators, workers, shift, slack, rank, flexibility, wait, waiting,
    operator, crew, people, staff
