"""Backups, tables and a hull, sent to the service in its sandbox. Each check follows on from the last."""

import json

from tests.pi.owner import give_her_a_booklet, give_her_a_hull, red_load_t

ASIDE = "/root/before-emptying"
CHECK_LEVELLING = "The levelling is from a backup, and must be checked"
# The guest's own `request` carries only text.
TRANSFER = """
import http.client, json, pathlib, sys, zipfile
method, path, pin, name = sys.argv[1:]
file = pathlib.Path("/root") / name
connection = http.client.HTTPConnection("127.0.0.1", 8080, timeout=120)
body = file.read_bytes() if method == "POST" else None
connection.request(method, path, body, {"X-Heelwatch-PIN": pin, "Content-Type": "application/zip"})
reply = connection.getresponse()
content = reply.read()
if method == "GET" and reply.status == 200:
    file.write_bytes(content)
    said = [reply.headers["Content-Disposition"], zipfile.ZipFile(file).namelist()]
else:
    said = content.decode(errors="replace")
print(json.dumps([reply.status, said]))
"""


def transfer(pi, method, route, pin, name="backup.zip"):
    return json.loads(pi.sh(f"python3 /root/transfer.py {method} '/api/v1/{route}' '{pin}' {name}"))


def events(pi):
    return [event["text"] for event in pi.api("history/events?limit=500")["events"]]


def empty_the_card(pi):
    """As the installer leaves a new one, with a PIN and nothing else."""
    pi.sh(f"""
        set -e
        systemctl stop heelwatch
        mkdir -p {ASIDE}
        mv /etc/heelwatch/vessel.toml /var/lib/heelwatch/* {ASIDE}
        mv {ASIDE}/pin.json /var/lib/heelwatch
        systemctl start heelwatch
    """)
    pi.wait_for_zone("fault", 90)


def check_the_levelling(pi):
    def ready():
        status = pi.status()
        return status.get("reasons") == [CHECK_LEVELLING] and all(each["ok"] for each in status["sensors"])

    pi.wait_for("her to want only the levelling checked", ready, 120)
    pi.sleep(2)  # the lamp test, which lights green too
    assert pi.shown() == "fault"
    pi.api("setup/relevel", {})
    pi.wait_for("the levelling", lambda: not pi.api("setup")["running"], 180)
    assert pi.api("setup")["results"]["level"]["state"] == "done", pi.api("setup")["results"]


def test_a_backup_restores_an_emptied_card_and_green_waits_for_the_levelling(pi, figure):
    pi.ask("write", "/root/transfer.py", TRANSFER)
    logged = events(pi)
    code, said = transfer(pi, "GET", "backup.zip", pi.pin)
    assert code == 200, said
    assert "tern-backup-" in said[0] and "data/log.sqlite" in said[1] and "pin" not in " ".join(said[1])

    empty_the_card(pi)
    assert pi.api("backup")["boat"] is None
    pid, since_s = pi.service("MainPID"), pi.now_s()
    assert transfer(pi, "POST", "restore", "")[0] == 401
    code, said = transfer(pi, "POST", "restore", pi.pin)
    assert code == 200, said
    pi.wait_for("the restored boat", lambda: pi.status().get("vessel_name") == "Tern", 120)
    figure("from sending a backup to her page's first answer", pi.now_s() - since_s)

    check_the_levelling(pi)
    pi.wait_for_zone("green", 30)
    assert pi.shown() == "green" and pi.service("MainPID") == pid
    assert pi.sh(f"cat {ASIDE}/vessel.toml") == pi.sh("cat /etc/heelwatch/vessel.toml")
    pi.sh("test -s /var/lib/heelwatch/before-restore-1/log.sqlite")
    now = events(pi)
    assert logged and set(logged) <= set(now) and any(text.startswith("Restored Tern") for text in now)


def test_a_booklet_and_a_hull_are_uploaded_and_a_restore_that_drops_them_asks_first(pi, figure):
    def upload(kind, name, text):
        pi.ask("write", f"/root/{name}", text)
        code, said = transfer(pi, "POST", f"vessel/{kind}?name={name}", pi.pin, name)
        assert code == 200, said
        sent[name] = json.loads(said)["file"]
        return sent[name]

    pid, sent = pi.service("MainPID"), {}
    for what, give in (("a booklet", give_her_a_booklet), ("a hull", give_her_a_hull)):
        since_s = pi.now_s()
        give(pi, upload)
        figure(f"from uploading {what} to its limits in force", pi.now_s() - since_s)
    for name, kept in sent.items():
        assert pi.sh(f"sha256sum </root/{name}") == pi.sh(f"sha256sum </etc/heelwatch/{kept}")

    code, said = transfer(pi, "POST", "restore", pi.pin)
    assert code == 409 and json.loads(said)["needs"] == "relax", said
    pi.api("vessel/save", {"review": json.loads(said)["review"], "relax": True})
    pi.wait_for("the restored boat", lambda: CHECK_LEVELLING in pi.status().get("reasons", ()), 120)
    assert (red_load_t(pi), pi.service("MainPID")) == (3, pid)
    assert pi.sh(f"cat {ASIDE}/vessel.toml") == pi.sh("cat /etc/heelwatch/vessel.toml")
