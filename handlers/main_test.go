package handlers_test

import (
	"testing"

	"stratos/db/dbtest"
)

func TestMain(m *testing.M) { dbtest.Main(m) }
