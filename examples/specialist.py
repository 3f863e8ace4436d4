"""An example specialist that obeys Cocotte's erasures. docs/integrating.md is the contract.

    python3 examples/specialist.py REDIS_URL USER_ID [--name NAME]

It needs redis-py (Debian: python3-redis). Each line of standard input is a job: it is cached, or
refused while frozen. Every change is printed as a line of JSON.
"""

import argparse
import json
import sys
import threading
import time
from typing import Any

import redis

CHANNELS = ["erasure.scheduled", "erasure.reverted", "erasure.partial", "erasure.committed", "cache.invalidate.user"]


class Specialist:
    def __init__(self, server: redis.Redis, user_id: str, name: str) -> None:
        self.server, self.user_id, self.name = server, user_id, name
        # Until it has read the state it cannot know that no erasure is pending.
        self.frozen = True
        self.seq = -1
        self.cache_seq = 0
        self.cache: list[str] = []
        self.lock = threading.Lock()

    def say(self, what: str) -> None:
        print(json.dumps({"did": what, "frozen": self.frozen, "cached": len(self.cache)}), flush=True)

    def work(self, job: str) -> None:
        with self.lock:
            if not self.frozen:
                self.cache.append(job)
            self.say("refused" if self.frozen else "worked")

    def follow_state(self) -> bool:
        """An event is only a reason to look: it may be a late repeat. False if Redis has no state."""
        stored = self.server.get(f"erasure:state:{self.user_id}")
        if stored is None:
            return False
        state = json.loads(stored)
        with self.lock:
            # A Redis that restarts from an old snapshot can hold a state that is behind.
            if state["seq"] < self.seq:
                return False
            self.seq = state["seq"]
            if state["cache_seq"] != self.cache_seq:
                self.cache_seq = state["cache_seq"]
                self.cache.clear()
                self.say("dropped cache")
            if state["frozen"] != self.frozen:
                self.frozen = state["frozen"]
                self.say("froze" if self.frozen else "resumed")
        return True

    def on_event(self, event: dict[str, Any]) -> None:
        if event.get("user_id") == self.user_id and self.follow_state() and self.seq >= event["seq"]:
            # A service with a store of its own erases event["scope"] from it here, on erasure.committed.
            self.server.publish("erasure.ack", json.dumps({"event_id": event["event_id"], "service": self.name}))

    def listen(self) -> None:
        while True:
            try:
                with self.server.pubsub(ignore_subscribe_messages=True) as events:
                    events.subscribe(*CHANNELS)
                    # After subscribing, so that no change can fall between the two.
                    self.follow_state()
                    with self.lock:
                        self.say("connected")
                    while True:
                        message = events.get_message(timeout=1)
                        if message:
                            self.on_event(json.loads(message["data"]))
                        else:
                            self.follow_state()
            except redis.ConnectionError:
                time.sleep(0.2)


def main() -> None:
    parser = argparse.ArgumentParser(description="An example specialist that obeys Cocotte's erasures.")
    parser.add_argument("redis_url")
    parser.add_argument("user_id", help="from `cocotte status`")
    parser.add_argument("--name", default="example", help="as in the setting redis.services")
    args = parser.parse_args()
    specialist = Specialist(redis.Redis.from_url(args.redis_url), args.user_id, args.name)
    threading.Thread(target=specialist.listen, daemon=True).start()
    for job in sys.stdin:
        specialist.work(job)


if __name__ == "__main__":
    main()
