package schema_test

import (
	"encoding/json"
	"fmt"
	"log"

	"github.com/jitsched/jitsched/schema"
)

func ExampleInstance() {
	var document struct {
		Title    string
		Required []string
	}
	if err := json.Unmarshal([]byte(schema.Instance()), &document); err != nil {
		log.Fatal(err)
	}
	fmt.Println(document.Title, "needs", document.Required)
	// Output: jitsched instance needs [jobs]
}
