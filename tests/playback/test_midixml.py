"""MIDI XML and MIDI files hold the same events."""

import io
import random
from pathlib import Path

import mido
import pytest
from lxml import etree
from playing import note, score

from engrave.diagnostics import Log, ReadError
from engrave.playback import midi_file, midi_xml
from engrave.playback.midixml import midi_to_xml, xml_to_midi
from engrave.playback.smf import RawEvent, RawFile, data_length, write_smf

EVENTS = {
    '<NoteOn Channel="1" Note="60" Velocity="90"/>': "90 3C 5A",
    '<NoteOff Channel="16" Note="60" Velocity="0"/>': "8F 3C 00",
    '<PolyKeyPressure Channel="2" Note="1" Pressure="2"/>': "A1 01 02",
    '<ControlChange Channel="1" Control="64" Value="127"/>': "B0 40 7F",
    '<ProgramChange Channel="1" Number="40"/>': "C0 28",
    '<ChannelKeyPressure Channel="1" Pressure="9"/>': "D0 09",
    '<PitchBendChange Channel="1" Value="8193"/>': "E0 01 40",
    '<SequenceNumber Value="258"/>': "FF 00 02 01 02",
    "<TextEvent>&lt;&#13;</TextEvent>": "FF 01 02 3C 0D",
    "<CopyrightNotice><?latin-1?>©</CopyrightNotice>": "FF 02 01 A9",
    "<TrackName>é</TrackName>": "FF 03 02 C3 A9",
    "<InstrumentName>a</InstrumentName>": "FF 04 01 61",
    "<Lyric>a </Lyric>": "FF 05 02 61 20",
    "<Marker></Marker>": "FF 06 00",
    "<CuePoint>a</CuePoint>": "FF 07 01 61",
    "<ProgramName>a</ProgramName>": "FF 08 01 61",
    "<DeviceName>a</DeviceName>": "FF 09 01 61",
    '<MIDIChannelPrefix Value="10"/>': "FF 20 01 09",
    '<Port Value="1"/>': "FF 21 01 01",
    '<SetTempo Value="500000"/>': "FF 51 03 07 A1 20",
    '<SMPTEOffset TimeCodeType="3" Hour="1" Minute="2" Second="3"'
    ' Frame="4" FractionalFrame="5"/>': ("FF 54 05 61 02 03 04 05"),
    '<TimeSignature Numerator="6" LogDenominator="3" MIDIClocksPerMetronomeClick="36"'
    ' ThirtySecondsPer24Clocks="8"/>': "FF 58 04 06 03 24 08",
    '<KeySignature Fifths="-3" Mode="1"/>': "FF 59 02 FD 01",
    "<SequencerSpecific>00 FF</SequencerSpecific>": "FF 7F 02 00 FF",
    '<OtherMetaEvent Number="96">01</OtherMetaEvent>': "FF 60 01 01",
    '<OtherMetaEvent Number="3">61 00</OtherMetaEvent>': "FF 03 02 61 00",
    "<SystemExclusive>43 12</SystemExclusive>": "F0 02 43 12",
    "<EndOfExclusive>07 F7</EndOfExclusive>": "F7 02 07 F7",
}


def document(event, stamp="<Delta>128</Delta>", prolog=""):
    return (
        f"{prolog}<MIDIFile><Format>0</Format><TrackCount>1</TrackCount>"
        "<TicksPerBeat>96</TicksPerBeat><TimestampType>Delta</TimestampType>"
        f'<Track Number="0"><Event>{stamp}{event}</Event></Track></MIDIFile>'
    )


@pytest.mark.parametrize("markup", EVENTS)
def test_each_event_both_ways(markup):
    data = xml_to_midi(document(markup))
    assert data[22:] == bytes.fromhex(f"81 00 {EVENTS[markup]} 00 FF 2F 00")
    assert f"<Absolute>128</Absolute>{markup}<" in midi_to_xml(data)


def test_a_patch_type_prefix_is_read():
    assert b"\xff\x60\x01\x02" in xml_to_midi(document('<XMFPatchTypePrefix Value="2"/>'))


def random_event(chance):
    delta = chance.randrange(2 ** chance.choice([1, 7, 14, 28]))
    status = chance.choice([chance.randrange(0x80, 0xF0), 0x90, 0xFF, 0xFF, 0xF0, 0xF7])
    if status < 0xF0:
        return RawEvent(delta, status, bytes(chance.choices(range(128), k=data_length(status))))
    kinds = [*range(10), 0x20, 0x21, 0x51, 0x54, 0x58, 0x59, 0x60, 0x7F]
    head = bytes([chance.choice(kinds)]) if status == 0xFF else b""
    text = "".join(chance.choices(' \t\r\n<&]>"é\x85𝄞', k=3)).encode()
    return RawEvent(
        delta, status, head + chance.choice([text, chance.randbytes(chance.randrange(6))])
    )


def random_file(chance):
    end = RawEvent(chance.randrange(9), 0xFF, b"\x2f")
    tracks = [
        [*(random_event(chance) for _ in range(20)), end] for _ in range(chance.randint(1, 3))
    ]
    return write_smf(RawFile(chance.randrange(3), chance.choice([96, 0xE728, 0xE350]), tracks))


@pytest.mark.parametrize("delta", [False, True])
def test_any_file_comes_back_byte_for_byte(delta):
    chance = random.Random(delta)
    for _ in range(200):
        data = random_file(chance)
        assert xml_to_midi(midi_to_xml(data, delta)) == data


def test_damaged_files_convert_or_raise_read_errors():
    chance, refused = random.Random(3), 0
    for _ in range(300):
        data = bytearray(random_file(chance))
        data[chance.randrange(len(data))] = chance.randrange(256)
        try:
            text = midi_to_xml(bytes(data))
        except ReadError:
            refused += 1
        else:
            assert etree.fromstring(text.encode()).tag == "MIDIFile"
    assert 0 < refused < 300


@pytest.mark.parametrize(("delta", "times"), [(False, [0, 960]), (True, [0, 0])])
def test_a_score_as_midi_xml(delta, times):
    tune = score([note("C4") + note("D4")])
    text = midi_xml(tune, Log(), delta)
    attacks = etree.fromstring(text.encode()).iter("NoteOn")
    assert [int(attack.getprevious().text) for attack in attacks] == times
    assert xml_to_midi(text) == midi_file(tune, Log())
    assert mido.MidiFile(file=io.BytesIO(xml_to_midi(text))).length == 1


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "not well-formed"),
        ("<score-partwise/>", "root is <score-partwise>"),
        ("<MIDIFile/>", "no <TimestampType>"),
        (document("<Hum/>"), "<Hum> is not a MIDI event"),
        (document('<NoteOn Channel="0" Note="1" Velocity="1"/>'), "Channel from 1 to 16"),
        (document("<SystemExclusive>4</SystemExclusive>"), "hexadecimal"),
        (document("<Marker/>", "<Absolute>0</Absolute>"), "with <Delta>"),
        (document("<Marker/>", "<Delta>-1</Delta>"), "from 0 to"),
        (document("<Marker/>").replace("Count>1", "Count>2"), "does not match"),
    ],
)
def test_bad_xml(text, complaint):
    with pytest.raises(ReadError, match=complaint):
        xml_to_midi(text)


def test_an_entity_is_never_read(tmp_path):
    (tmp_path / "words.txt").write_text("words")
    prolog = f'<!DOCTYPE MIDIFile [<!ENTITY e SYSTEM "{(tmp_path / "words.txt").as_uri()}">]>'
    with pytest.raises(ReadError, match="entities are not expanded"):
        xml_to_midi(document("<Marker>&e;</Marker>", prolog=prolog))


@pytest.mark.parametrize("data", [b"", b"RIFF", b"MThd\0\0\0\6\0\1\0\1\0\x60"])
def test_bad_midi(data):
    with pytest.raises(ReadError, match="MIDI file"):
        midi_to_xml(data)


ONLY_READ = {
    '<AllSoundOff Channel="2"/>': "B1 78 00",
    '<ResetAllControllers Channel="1"/>': "B0 79 00",
    '<LocalControl Channel="1" Value="on"/>': "B0 7A 7F",
    '<LocalControl Channel="1" Value="off"/>': "B0 7A 00",
    '<AllNotesOff Channel="1"/>': "B0 7B 00",
    '<OmniOff Channel="1"/>': "B0 7C 00",
    '<OmniOn Channel="1"/>': "B0 7D 00",
    '<MonoMode Channel="1" Value="4"/>': "B0 7E 04",
    '<PolyMode Channel="16"/>': "BF 7F 00",
    '<ControlChange14 Channel="1" Control="7" Value="8193"/>': "B0 07 40 00 27 01",
    '<RPNChange Channel="1" RPN="1" Value="256"/>': "B0 65 00 00 64 01 00 06 02 00 26 00",
    '<NRPNChange Channel="1" NRPN="130" Value="3"/>': "B0 63 01 00 62 02 00 06 00 00 26 03",
    '<OtherMetaEvent Number="4B">01</OtherMetaEvent>': "FF 4B 01 01",
    '<OtherMetaEvent Number="0a">01</OtherMetaEvent>': "FF 0A 01 01",
    '<OtherMetaEvent Number="0x60">01</OtherMetaEvent>': "FF 60 01 01",
}


@pytest.mark.parametrize("markup", ONLY_READ)
def test_events_as_other_programs_write_them(markup):
    expected = bytes.fromhex(f"81 00 {ONLY_READ[markup]} 00 FF 2F 00")
    assert xml_to_midi(document(markup))[22:] == expected


@pytest.mark.parametrize(("version", "number"), [("1.1", 0x60), ("4.0", 60)])
def test_the_version_says_how_digits_alone_are_read(version, number):
    prolog = f'<!DOCTYPE MIDIFile PUBLIC "-//Recordare//DTD MusicXML {version} MIDI//EN" "a.dtd">'
    data = xml_to_midi(document('<OtherMetaEvent Number="60"/>', prolog=prolog))
    assert data[24:26] == bytes([0xFF, number])


@pytest.mark.parametrize("name", ["lyrics", "glissandos", "percussion", "pedals", "meta-events"])
def test_what_version_0_1_0_wrote_reads_back_the_same(name):
    """That version wrote both files, the first four from golden scores. They never change."""
    folder = Path(__file__).with_name("released")
    written = (folder / f"{name}.midi.xml").read_bytes()
    assert xml_to_midi(written) == (folder / f"{name}.mid").read_bytes()
