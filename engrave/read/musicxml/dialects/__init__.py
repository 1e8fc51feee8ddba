"""Each exporter's habits, turned into what the specification means. Layout sees none of them."""
