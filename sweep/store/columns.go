package store

import (
	"slices"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/sweep/store/internal/columnar"
)

// The tables that a part has beside the model's own.
const (
	runsTable     = "runs"
	failuresTable = "failures"
	countsTable   = "counts" // for each row of runs, how many rows it has in each of the model's tables
)

var (
	runIDColumn   = engine.Column{Name: "run_id", Kind: engine.KindText}
	pointIDColumn = engine.Column{Name: "point_id", Kind: engine.KindText}
	seedColumn    = engine.Column{Name: "seed", Kind: engine.KindInt}

	keyColumns     = []engine.Column{runIDColumn, pointIDColumn, seedColumn}
	failureColumns = []engine.Column{runIDColumn, pointIDColumn, seedColumn, {Name: "reason", Kind: engine.KindText}}
)

func paramColumn(param engine.Param) engine.Column {
	column := engine.Column{Name: param.Column(), Kind: engine.KindText, Unit: param.Type.Unit}
	switch kind := param.Type.Kind; kind {
	case engine.KindBool, engine.KindInt, engine.KindNumber:
		column.Kind = kind
	case engine.KindDuration:
		column.Kind = engine.KindNumber
	}
	return column
}

func paramColumns(schema *engine.Schema) []engine.Column {
	columns := make([]engine.Column, len(schema.Params.Fields))
	for i, param := range schema.Params.Fields {
		columns[i] = paramColumn(param)
	}
	return columns
}

// addParams adds a point's values to the columns of b that begin at first.
func addParams(b *columnar.Block, first int, values engine.Values) {
	for _, value := range values.All() {
		columnar.AddValue(&b.Cells[first], b.Columns[first].Kind, value)
		first++
	}
}

func columnsOf(kind engine.Kind, names []string) []engine.Column {
	columns := make([]engine.Column, len(names))
	for i, name := range names {
		columns[i] = engine.Column{Name: name, Kind: kind}
	}
	return columns
}

func columnNames(columns []engine.Column) []string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = column.Name
	}
	return names
}

func metricNames(metrics []engine.Metric) []string {
	names := make([]string, len(metrics))
	for i, metric := range metrics {
		names[i] = metric.Name
	}
	return names
}

func tableNames(tables []engine.Table) []string {
	names := make([]string, len(tables))
	for i, table := range tables {
		names[i] = table.Name
	}
	return names
}

// tableColumns are those of one of the model's tables, as stored.
func tableColumns(table engine.Table) []engine.Column {
	return append([]engine.Column{runIDColumn}, table.Columns...)
}

// factorColumns describe a point: the labels of its cases, and then its parameters.
func (s *Study) factorColumns() []engine.Column {
	var labels []string
	for _, axis := range s.Axes {
		if axis.Kind == AxisCases {
			labels = append(labels, axis.Name)
		}
	}
	return append(columnsOf(engine.KindText, labels), paramColumns(s.Schema)...)
}

// levelColumn holds, for each point, the place of its value in an axis as the study lists it.
func levelColumn(axis Axis) engine.Column {
	return engine.Column{Name: "level:" + axis.Name, Kind: engine.KindInt}
}

func (s *Study) exportColumns(metrics []engine.Metric) []engine.Column {
	return slices.Concat(keyColumns, s.factorColumns(), columnsOf(engine.KindNumber, metricNames(metrics)))
}
