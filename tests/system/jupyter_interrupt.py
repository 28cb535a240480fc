"""Runs cells in a real Jupyter kernel, and presses Stop during the second. Prints their output."""

import json
import sys
import time

from jupyter_client.manager import start_new_kernel

manager, client = start_new_kernel(kernel_name="deno", cwd=sys.argv[1])
outputs = []
try:
    for index, code in enumerate(sys.argv[2:]):
        request = client.execute(code)
        text, is_idle, pressed = "", False, False
        while not (is_idle and (index == 1 or "done" in text)):
            message = client.get_iopub_msg(timeout=120)
            if message["parent_header"].get("msg_id") != request:
                continue
            content = message["content"]
            text += content.get("text", "") + content.get("evalue", "")
            is_idle = is_idle or content.get("execution_state") == "idle"
            if index == 1 and "started" in text and not pressed:
                time.sleep(2)
                manager.interrupt_kernel()
                pressed = True
        outputs.append(text)
finally:
    manager.shutdown_kernel(now=True)
json.dump(outputs, sys.stdout)
