"""The baseline for clicks: a Bolt listener that commits one row, on the same server and engine."""

import os

from slack_bolt import App
from slack_bolt.adapter.wsgi import SlackRequestHandler
from slack_sdk import WebClient
from sqlalchemy import text
from waitress import serve

from storage.database import connect


def main():
    engine = connect(os.environ["DATABASE_URL"]).execution_options(writes=True)
    with engine.begin() as connection:
        connection.execute(text("CREATE TABLE IF NOT EXISTS bare (person TEXT, value TEXT)"))
    client = WebClient(os.environ["SLACK_BOT_TOKEN"], os.environ["SLACK_API_URL"])
    app, insert = (
        App(client=client, process_before_response=True),
        text("INSERT INTO bare VALUES (:a, :b)"),
    )

    @app.action("accept")
    def store(ack, body):
        with engine.begin() as connection:
            connection.execute(insert, {"a": body["user"]["id"], "b": body["actions"][0]["value"]})
        ack()

    serve(SlackRequestHandler(app), host="127.0.0.1", port=os.environ["PORT"], threads=8)


if __name__ == "__main__":
    main()
