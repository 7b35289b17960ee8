package metrics

import (
	"context"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"stratos/db"
)

var (
	up          = prometheus.NewDesc("stratos_database_up", "1 if the database answered this scrape.", nil, nil)
	connections = prometheus.NewDesc("stratos_database_connections",
		"Connections of this process, and the most that it may open.", []string{"state"}, nil)
	waited = prometheus.NewDesc("stratos_database_wait_seconds_total", "Time spent waiting for a free connection.",
		nil, nil)
	jobs = prometheus.NewDesc("stratos_jobs", "Jobs of all processes that are not completed.",
		[]string{"kind", "state"}, nil)
)

// database is read at each scrape.
type database struct{ db *db.DB }

func (database) Describe(to chan<- *prometheus.Desc) {
	for _, d := range []*prometheus.Desc{up, connections, waited, jobs} {
		to <- d
	}
}

func (d database) Collect(to chan<- prometheus.Metric) {
	gauge := func(desc *prometheus.Desc, value int64, labels ...string) {
		to <- prometheus.MustNewConstMetric(desc, prometheus.GaugeValue, float64(value), labels...)
	}
	pool := d.db.Connections()
	gauge(connections, int64(pool.AcquiredConns()), "busy")
	gauge(connections, int64(pool.IdleConns()), "idle")
	gauge(connections, int64(pool.MaxConns()), "limit")
	to <- prometheus.MustNewConstMetric(waited, prometheus.CounterValue, pool.EmptyAcquireWaitTime().Seconds())

	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Second)
	defer cancel()
	var counts []db.JobCount
	err := d.db.Platform(ctx, func(tx *db.Tx) (err error) {
		counts, err = tx.CountJobs(ctx)
		return err
	})
	if err != nil {
		gauge(up, 0)
		return
	}
	gauge(up, 1)
	for _, c := range counts {
		gauge(jobs, c.Jobs, c.Kind, c.State)
	}
}
