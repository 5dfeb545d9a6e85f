"""The words that head columns, in the main European languages and some Asian ones."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# All words are in lower case without accents. An underscore stands for a space.
TASK = _words(
    "task tasks operation operations op element elements activity activities step steps job "
    "process node aufgabe vorgang arbeitsgang arbeitsvorgang arbeitsschritt arbeitselement avo "
    "tatigkeit taetigkeit schritt tache taches etape activite tarea tareas operacion actividad "
    "elemento attivita operazione compito fase tarefa operacao atividade taak bewerking "
    "handeling zadanie operacja czynnosc operace ukol uppgift moment задача операция "
    "islem gorev operasyon elemen operasi tugas 工序 作业 任务 作業 工程 要素作業 작업 공정"
)
NUMBER = _words(
    "id no nr num number code nummer numero codice codigo kod ref n lp label "
    "номер 序号 编号 番号 번호"
)
NAME = _words(
    "name description desc descr title bezeichnung beschreibung benennung libelle designation nom "
    "nombre descripcion descrizione nome descricao naam omschrijving nazwa opis popis nazev "
    "beskrivning namn название описание names descriptions adi nama "
    "名称 工序名称 作業名 作業内容 작업명"
)
TIME = _words(
    "time times duration dur sam smv zeit dauer vorgabezeit bearbeitungszeit ausfuhrungszeit "
    "vorgangsdauer vorgangszeit temps duree tiempo duracion tempo durata duracao tijd duur czas "
    "cas doba trvani tid varaktighet время длительность "
    "sure suresi waktu 时间 工时 作业时间 标准工时 時間 作業時間 工数 시간 작업시간"
)
BEFORE = _words(
    "pred preds prec after depends dependency dependencies requires follows preceded preceding "
    "previous prior vorher voorganger voorgangers foregangare foregaende"
)
BEFORE_STEMS = (
    *("predec", "precede", "preceden", "prerequi", "vorganger", "vorgaenger", "antec"),
    *("anterior", "poprzedni", "predchud", "предшеств", "prealable"),
    *("oncul", "pendahulu", "紧前", "前置", "先行", "선행"),
)
AFTER = _words(
    "succ succs precede precedes before next followed follower followers following suivant suivants"
)
AFTER_STEMS = ("success", "suces", "nachfolg", "opvolg", "nastepn", "siguiente", "efterfolj")
SPREAD = _words("sd std stdev stddev sigma standardabweichung stdabw ecarttype")
DEVIATION = _words("deviation dev ecart desviacion deviazione desvio abweichung odchylenie")
STANDARD = _words("standard std st type tipica estandar padrao standardowe")
WORK_CONTENT = _words(
    "content task_content arbeitsinhalt contenu_travail contenido_trabajo conteudo_trabalho "
    "contenuto_lavoro standard_value standard_allowed"
)
SIDE = _words(
    "side sides seite seiten montageseite arbeitsseite cote cotes lado lados lato lati zijde kant "
    "strona strana sida сторона taraf sisi 侧 侧面 側 左右 측면"
)
POSITION = _words(
    "position pos posicion posizione posicao "
    "positie pozycja pozice позиция pozisyon posisi 位置 위치"
)
TURN = _words("order sequence seq turn reihenfolge ordre orden ordine ordem volgorde kolejnosc")
MACHINE = _words("machine machines mc maschine maschinen maquina maquinas macchina equipment")
HEADS = _words(
    "workers operators manpower headcount heads manning crew persons people helpers mitarbeiter "
    "werker operateurs operarios operadores operatori"
)
COUNTS = _words("needed required count number no qty quantity anzahl")
# What heads numbers that identify something, and so measure nothing.
REFERENCES = NUMBER | _words(
    "order po wo lot batch serial date year week auftrag auftragsnummer charge commande pedido "
    "orden ordine lote lotto"
)
PRODUCT = _words(
    "product products style produkt erzeugnis produit producto prodotto produto wyrob vyrobek "
    "urun produk изделие 产品 製品 제품"
)
READINGS = _words(
    "reading observed observation obs trial cycle measurement measured run sample take lap "
    "messung aufnahme releve mesure lectura toma medicion observado rilievo leitura pomiar "
    "readings observations trials measurements messungen releves mesures lecturas observacion"
)
FACTORS = {
    "rating": _words("rating leistungsgrad allure valoracion calificacion ritmo"),
    "allowance": _words("allowance allowances pfd zuschlag suplemento suplementos majoration"),
    "frequency": _words(
        "frequency freq occurrence occurrences haufigkeit frequence frecuencia frequenza frequencia"
    ),
}
AROUND_FACTORS = _words(
    "performance pace operator factor percent pct in of per piece pc unit cycle total p f d pf de"
)
MEAN = _words("average avg mean mittelwert durchschnitt moyenne media promedio")
KINDS_OF_TIME = _words(
    "old new actual planned estimated normal manual machine auto walk walking value va nva range "
    "optimistic pessimistic likely soll ist alt neu"
)
CYCLE = _words("cycle ct zyklus ciclo")
ENERGY = _words("energy energie energia kcal kj calories energi")
AREA = _words("area space footprint flache flaeche surface superficie m2 oppervlak")
STATION = _words(
    "station workstation workplace arbeitsplatz arbeitsstation poste estacion puesto stazione "
    "postazione estacao posto werkplek stanowisko istasyon stasiun bay 工位"
)
CONTAINER = _words("container pallet direct behalter conteneur contenedor contenitore")
KIT = _words("kit kitted")
SUPERMARKET = _words("supermarket kitting supermarkt supermarche supermercado supermercato")
NOT_TASK_TIME = _words(
    "takt cycle taktzeit start end finish idle total cumulative cum accumulated setup slack wait "
    "waiting lead station min max minimum maximum variance earliest latest pick picking "
    "available shift gap target allowance"
)
FILLER = _words("work the of de del della di da do la der des in en s current today assembly")
WHOLE = {
    "line": _words("line line_name line_id linie ligne linea linha lijn linia linje"),
    "weight": _words("weight mass part_weight gewicht masse poids peso waga hmotnost vikt"),
    "feeding": _words("feeding feeding_mode current_feeding supply_mode bereitstellung"),
    "delivered_by": _words("brought_by delivery_by replenished_by"),
    "operator": _words("supermarket_operator kit_operator"),
    "allowed_stations": _words("allowed_station fixed_station pinned_station possible_stations"),
    "stays": _words("stay fixed immovable cannot_move must_stay ortsfest fixe fijo fisso"),
    "unit": _words("unit units time_unit uom einheit unite unidad unita eenheid"),
    "sequence": _words(
        "sequence seq order position pos row index s_no sl_no sr_no reihenfolge lfd_nr ordre "
        "orden ordine ordem"
    ),
    "machine": _words(
        "machine machines machine_type type_machine machine_name name_machine machine_used "
        "machines_used machinery mc_name m_c_used machine_code machine_required "
        "m_c m_c_type m_c_name mc mc_type equipment equipment_type "
        "maschine maschinentyp maschinenart betriebsmittel maquina tipo_maquina maquinaria "
        "macchina macchinario tipo_macchina equipement equipo equipamento maszyna stroj makine "
        "makina mesin jenis_mesin maskin оборудование станок 设备 設備"
    ),
    "workers": _words(
        "workers no_workers number_workers operators no_operators number_operators no_operator "
        "no_worker no_people no_heads no_manpower nr_operators nr_workers "
        "num_workers num_operators "
        "manpower_actual workers_actual operators_actual "
        "worker_count operator_count actual_operators assigned_operators allocated_operators "
        "actual_workers assigned_workers workers_assigned operators_assigned manpower_allocated "
        "n_operadores n_operarios numero_operadores numero_operatori anzahl_personen "
        "manpower man_power actual_manpower allocated_manpower mp manning heads head_count "
        "headcount crew crew_size persons people no_persons staff mitarbeiter anzahl_mitarbeiter "
        "werker anzahl_werker personen effectif operateurs nombre_operateurs nb_operateurs "
        "operarios no_operarios numero_operarios trabajadores operatori addetti operadores "
        "no_operadores medewerkers pracownicy 人数"
    ),
    "value_added": _words(
        "value_add value_adding va_non_va value_added_non_value_added value_added_y_n "
        "va va_nva nva_va va_nva_nnva va_nnva_nva va_bva_nva value_type "
        "value_category value_class wertschopfend wertschoepfend wertschopfung valeur_ajoutee "
        "valor_agregado valor_anadido agrega_valor valore_aggiunto"
    ),
    "models": _words(
        "model variant variants for_models applies_to used_on modell modelle variante varianten "
        "modele modeles variantes modelo modelos modello modelli varianti modellen wariant "
        "модель 型号 機種"
    ),
    "from": _words("from source von de da desde van tail i"),
    "to": _words("to target nach zu vers a hasta para naar head j"),
}
TOTAL_WORDS = _words(
    "total totals subtotal sum summe gesamt gesamtzeit zwischensumme insgesamt somme totaux totale "
    "somma suma soma totaal razem celkem summa totalt yhteensa итого всего σ toplam "
    "jumlah 合计 总计 合計 小計 합계"
)
SUMMARY_WORDS = TOTAL_WORDS | _words(
    "average avg mean max maximum min minimum takt taktzeit cycle efficiency demand durchschnitt"
)
# What labels the figures around a table, or on a sheet of settings.
FIGURE_WORDS = SUMMARY_WORDS | _words(
    "shift shifts target output capacity pitch balance delay idle stations workstations workers "
    "operators manpower available hours break breaks bottleneck theoretical utilization "
    "utilisation smoothness allowance rate day days schicht bedarf nachfrage demande demanda "
    "turno ciclo zykluszeit eficiencia efficacite wirkungsgrad moyenne media promedio"
)
SIGNATURE_WORDS = _words(
    "prepared checked approved verified signed signature date note notes remark remarks source "
    "erstellt gepruft freigegeben datum unterschrift elaborado aprobado aprovado visa"
)
EDGE_WORDS = _words("pair pairs edge edges arc arcs relation relations links constraints")
UNIT_SPELLINGS = {"秒": "s", "초": "s", "сек": "s", "saniye": "s", "detik": "s"}
UNIT_SPELLINGS |= {"分": "min", "分钟": "min", "분": "min", "мин": "min", "menit": "min"}
OTHER_UNITS = {"kj": "kj", "kcal": "kcal", "g": "g", "kg": "kg", "lb": "lb", "lbs": "lb"}
OTHER_UNITS |= {"m2": "m2", "cm2": "cm2", "ft2": "ft2", "sqft": "ft2", "sqm": "m2"}
OTHER_UNITS |= {"ms": "ms", "cmin": "cmin", "dmh": "dmh"}
REPEATS = _words("qty quantity freq frequency repetitions occurrences menge haufigkeit quantite")
PART_DATA = CONTAINER | KIT | SUPERMARKET | ENERGY | AREA | _words("pick picking bin")


# The words of a bill of materials
PART = _words(
    "part parts component components material materials item article sku pn teil teile bauteil "
    "komponente artikel piece composant pieza componente articulo articolo pezzo peca onderdeel "
    "czesc dil деталь"
)
PARENT = _words("parent finished header top fg end kopfmaterial endprodukt fertigprodukt")
PART_WEIGHTS = _words("net_weight unit_weight piece_weight nettogewicht poids_net peso_neto")
PART_NAMES = _words("object_description short_text objektkurztext materialkurztext kurztext")
BULK_UNITS = _words("m mm cm ft kg g lb oz l ml m2")
PART_IDS = _words("p_n sachnummer teilenummer materialnummer artikelnummer reference referencia")
QUANTITY = _words(
    "qty quantity qnty pcs pieces count usage amount menge anzahl stuck stueck stuckzahl stk "
    "quantite qte cantidad cant quantita qta quantidade qtd qtde aantal ilosc mnozstvi antal "
    "количество 数量"
)
PACKING = CONTAINER | _words("box pack package packing carton klt gebinde ladungstrager caja")
PACKAGING = PACKING - {"direct"} | _words(
    "packaging packagings carrier lhm verpackung verpackungsart packmittel behaltertyp "
    "behalterart behaelter ladungstraeger emballage conditionnement embalaje envase imballo "
    "imballaggio embalagem verpakking opakowanie obal emballasje forpackning"
)
KINDS_OF = _words("type kind of load unit material name code art typ tipo de di")

# Words in cells
BY_TRAIN = _words("train tugger tugger_train tow_train milk_run milkrun routenzug")
BY_FORKLIFT = _words("forklift fork_lift forklift_truck lift_truck stapler gabelstapler")
ALL = _words("all any * alle tous toutes todos todas tutti tutte wszystkie common")
YES = _words("yes y true 1 x ✓ ✔ ja j oui si sim tak wahr vrai fixed stays")
NO = _words("no n false 0 nein non nao nee nie falsch faux")
NO_STATION = _words(
    "unassigned not_assigned unallocated not_allocated unplaced no_station tbd tba "
    "nicht_zugeordnet non_affecte sin_asignar"
) | {""}
SIDE_MARKS = _words("l r e b lh rh left right either both links rechts")
SIDE_NAMES = (
    _words(
        "left l lh lhs li links gauche izquierda izquierdo izq sinistra sinistro sx esquerda "
        "esquerdo lewa leva vlevo vanster слева левая sol kiri 左 左侧 左側 좌 왼쪽"
    ),
    _words(
        "right r rh rhs re rechts droite droit derecha derecho der destra destro dx direita "
        "direito prawa prava vpravo hoger справа правая sag kanan 右 右侧 右側 우 오른쪽"
    ),
    _words("front vorn vorne avant delante davanti frente voor przod 前"),
    _words("rear back hinten arriere detras dietro tras achter tyl 后 後"),
)
ANY_SIDE = _words(
    "e either any all both b beide beliebig egal indifferent indiferente indistinto ambos "
    "cualquiera entrambi qualsiasi qualquer dowolna obie любая 任意"
)
HANDWORK = _words("manual hand handwork manuell manuel manuale handarbeit 0")
ADDS_VALUE = _words(
    "va av yes y true 1 x ja oui si sim tak value_added value_adding value_add wertschopfend ws"
)
ADDS_NO_VALUE = _words(
    "nva nav nnva nvan rnva enva bva bnva snva no n false 0 nein non nao nee nie waste muda "
    "non_value_added non_value_adding non_value_add not_value_added necessary incidental "
    "necessary_non_value_added nicht_wertschopfend nws verschwendung"
)
