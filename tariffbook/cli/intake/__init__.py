"""What the commands ingest, watch and reextract share: options, progress and reports."""
