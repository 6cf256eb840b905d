"""Read tariff filings into a catalogue, compare versions, and bill from them."""
