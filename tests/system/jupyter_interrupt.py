"""Runs cells in a real Jupyter kernel and presses Stop. Prints each cell's messages as JSON.

A cell is {code, stopAt, presses}. Stop is pressed once its output matches the pattern stopAt, or,
if that is "idle", once it has ended.
"""

import json
import re
import sys
import time

from jupyter_client.manager import start_new_kernel

manager, client = start_new_kernel(kernel_name="deno", cwd=sys.argv[1])


def run(code, stopAt=None, presses=1):
    def press():
        for _ in range(presses):
            manager.interrupt_kernel()
            time.sleep(0.1)

    request = client.execute(code)
    messages = []
    while True:
        message = client.get_iopub_msg(timeout=120)
        content = message["content"]
        if message["parent_header"].get("msg_id") != request or "code" in content:
            continue
        if content.get("execution_state") == "idle":
            break
        text = content.get("text") or content.get("evalue") or content.get("data", {}).get("text/plain")
        messages.append({"type": message["msg_type"], "text": text or "", **content.get("transient", {})})
        if stopAt not in (None, "idle") and re.search(stopAt, text or ""):
            press()
            stopAt = None
    if stopAt == "idle":
        press()
        time.sleep(0.5)
    return messages


try:
    json.dump([run(**cell) for cell in json.loads(sys.argv[2])], sys.stdout)
finally:
    manager.shutdown_kernel(now=True)
