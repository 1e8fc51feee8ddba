"""Each field of `midi-instrument`, the pedals, and the sharing out of channels."""

import pytest
from playing import Played, direction, note

C, D = note("C4"), note("D4")


def midi(id="I", **fields):
    tags = {
        name: name if name in ("volume", "pan", "elevation") else f"midi-{name}" for name in fields
    }
    inside = "".join(f"<{tags[name]}>{value}</{tags[name]}>" for name, value in fields.items())
    return f'<midi-instrument id="{id}">{inside}</midi-instrument>'


def declared(id="I", **fields):
    named = f'<score-instrument id="{id}"><instrument-name>x</instrument-name></score-instrument>'
    return named + midi(id, **fields)


def play(contents=C, **fields):
    return Played([contents], instruments=[declared(**fields)])


def test_channel_and_program_count_from_one():
    played = play(channel=16, program=128)
    assert played.events("program_change", "channel", "program") == [(0, 15, 127)]
    assert played.events("note_on", "channel") == [(0, 15)]


def test_name():
    assert play(name="Oud").events("unknown_meta", "type_byte", "data") == [(0, 8, tuple(b"Oud"))]


@pytest.mark.parametrize(("bank", "coarse", "fine"), [(1, 0, 0), (130, 1, 1), (16384, 127, 127)])
def test_a_bank_comes_before_its_program(bank, coarse, fine):
    messages = [
        each.bytes() for each in play(bank=bank, program=5).file.tracks[1] if not each.is_meta
    ]
    assert messages[:3] == [[0xB0, 0, coarse], [0xB0, 32, fine], [0xC0, 4]]


@pytest.mark.parametrize(("volume", "value"), [(0, 0), (50, 64), (78.7402, 100), (100, 127)])
def test_volume(volume, value):
    assert play(volume=volume).controls(7) == [(0, value)]


@pytest.mark.parametrize(
    ("pan", "value"), [(-90, 0), (-45, 32), (0, 64), (90, 127), (135, 96), (-180, 64)]
)
def test_pan(pan, value):
    assert play(pan=pan).controls(10) == [(0, value)]


def test_elevation_is_a_registered_parameter():
    events = play(elevation=90).events("control_change", "control", "value")
    assert [event[1:] for event in events[:4]] == [(101, 61), (100, 1), (6, 96), (38, 0)]


def test_the_pan_and_elevation_of_a_sound_give_way_to_its_instrument():
    played = play(f'<sound pan="90" elevation="0"/>{C}<sound pan="45">{midi(pan=-90)}</sound>{D}')
    assert (played.controls(10), played.controls(6)) == ([(0, 127), (1, 0)], [(0, 64)])


@pytest.mark.parametrize(
    "field", ["channel", "bank", "program", "unpitched", "volume", "pan", "elevation"]
)
def test_a_value_out_of_range_is_ignored_with_a_warning(field):
    played = play(**{field: 20000})
    assert played.data == play().data
    assert any(field in warning.message for warning in played.warnings)


def test_unpitched_notes_take_their_instruments_keys():
    hit = '<note><unpitched/><duration>12</duration><instrument id="{}"/></note>'
    kit = declared("K", unpitched=37) + declared("H", unpitched=43)
    played = Played([hit.format("H") + hit.format("K")], instruments=[kit])
    assert played.events("note_on", "channel", "note") == [(0, 9, 42), (1, 9, 36)]


def test_changes_in_mid_piece():
    played = play(f"{C}<sound>{midi(channel=3, program=9)}</sound>{D}", program=1, volume=100)
    assert played.events("note_on", "channel") == [(0, 0), (1, 2)]
    assert played.events("program_change", "channel", "program") == [(0, 0, 0), (1, 2, 8)]
    assert played.controls(7) == [(0, 127), (1, 127)]


def test_instruments_that_share_a_channel_take_turns():
    both = declared("A", channel=1, program=74) + declared("B", channel=1, program=73)
    notes = "".join(note("C4", 12, f'<instrument id="{id}"/>') for id in "ABA")
    played = Played([notes], instruments=[both])
    assert played.events("program_change", "program") == [(0, 73), (1, 72), (2, 73)]


def test_pizzicato():
    plucked = note("C4", attributes='pizzicato="yes"')
    played = play(
        f'{plucked}{C}<sound pizzicato="yes"/>{C}{C}<sound pizzicato="no"/>{C}', program=41
    )
    changes = played.events("program_change", "program")
    assert changes == [(0, 40), (0, 45), (1, 40), (2, 45), (4, 40)]


@pytest.mark.parametrize(("pedal", "control"), [("damper", 64), ("sostenuto", 66), ("soft", 67)])
def test_pedals(pedal, control):
    down, half, up = (f'<sound {pedal}-pedal="{depth}"/>' for depth in ("yes", 50, "no"))
    played = play(down + C + half + C + up + down + C)
    assert played.controls(control) == [(0, 127), (1, 64), (2, 0), (2, 127), (3, 0)]


def test_pedal_marks_stand_in():
    start, change, stop = (direction(f'<pedal type="{t}"/>') for t in ("start", "change", "stop"))
    played = play(start + C + change + C + stop + C)
    assert played.controls(64) == [(0, 127), (1, 0), (1, 127), (2, 0)]


def test_more_than_sixteen_parts_use_more_ports():
    played = Played(*[[C]] * 20)
    ports, channels = played.events("midi_port", "port"), played.events("note_on", "channel")
    outlets = [(port, channel) for (_, port), (_, channel) in zip(ports, channels, strict=True)]
    assert outlets == [(0, n) for n in range(16) if n != 9] + [(1, n) for n in range(5)]


def test_a_device_and_its_port():
    played = Played(
        [C], instruments=['<midi-device id="I" port="2">Rack</midi-device>' + declared()]
    )
    assert played.events("midi_port", "port") == [(0, 1)]
    assert played.events("device_name", "name") == [(0, "Rack")]


def test_a_clash_of_channels_is_resolved():
    setups = ["", declared("A", channel=1, program=1), declared("B", channel=1, program=41)]
    played = Played([C], [C], [C], instruments=setups)
    assert played.events("note_on", "channel") == [(0, 1), (0, 0), (0, 2)]
    assert played.codes == {"playback-channel"}


def test_instruments_times_their_changes_are_bounded(monkeypatch):
    monkeypatch.setattr("engrave.playback.walk.SPARE_CHANGES", 30)
    signs = '<sound pan="{0}" damper-pedal="{0}"/>'
    played = Played(
        [signs.format(n + 50) + note("C4", 12, f'<instrument id="{n}"/>') for n in range(20)]
    )
    assert (len(played.notes), played.codes) == (20, {"playback-endless", "playback-channel"})
    assert len(played.controls(10)) == 2 * 20
    assert len(played.controls(64)) == 16 * 21
