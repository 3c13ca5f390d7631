"""Tables, migrations, transactions and the queue of due work."""
