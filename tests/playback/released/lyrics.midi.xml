<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE MIDIFile PUBLIC "-//Recordare//DTD MusicXML 4.0 MIDI//EN" "http://www.musicxml.org/dtds/midixml.dtd">
<MIDIFile>
  <Format>1</Format>
  <TrackCount>2</TrackCount>
  <TicksPerBeat>960</TicksPerBeat>
  <TimestampType>Absolute</TimestampType>
  <Track Number="0">
    <Event><Absolute>0</Absolute><TimeSignature Numerator="3" LogDenominator="2" MIDIClocksPerMetronomeClick="24" ThirtySecondsPer24Clocks="8"/></Event>
    <Event><Absolute>0</Absolute><KeySignature Fifths="-1" Mode="0"/></Event>
    <Event><Absolute>0</Absolute><SetTempo Value="500000"/></Event>
    <Event><Absolute>14400</Absolute><EndOfTrack/></Event>
  </Track>
  <Track Number="1">
    <Event><Absolute>0</Absolute><TrackName>P1</TrackName></Event>
    <Event><Absolute>0</Absolute><Lyric>1. Morn</Lyric></Event>
    <Event><Absolute>0</Absolute><NoteOn Channel="1" Note="65" Velocity="90"/></Event>
    <Event><Absolute>960</Absolute><NoteOff Channel="1" Note="65" Velocity="64"/></Event>
    <Event><Absolute>960</Absolute><Lyric>ing </Lyric></Event>
    <Event><Absolute>960</Absolute><NoteOn Channel="1" Note="69" Velocity="90"/></Event>
    <Event><Absolute>1920</Absolute><NoteOff Channel="1" Note="69" Velocity="64"/></Event>
    <Event><Absolute>1920</Absolute><Lyric>light, </Lyric></Event>
    <Event><Absolute>1920</Absolute><NoteOn Channel="1" Note="72" Velocity="90"/></Event>
    <Event><Absolute>2880</Absolute><NoteOff Channel="1" Note="72" Velocity="64"/></Event>
    <Event><Absolute>2880</Absolute><NoteOn Channel="1" Note="74" Velocity="90"/></Event>
    <Event><Absolute>3360</Absolute><NoteOff Channel="1" Note="74" Velocity="64"/></Event>
    <Event><Absolute>3360</Absolute><NoteOn Channel="1" Note="72" Velocity="90"/></Event>
    <Event><Absolute>3840</Absolute><NoteOff Channel="1" Note="72" Velocity="64"/></Event>
    <Event><Absolute>3840</Absolute><NoteOn Channel="1" Note="70" Velocity="90"/></Event>
    <Event><Absolute>4320</Absolute><NoteOff Channel="1" Note="70" Velocity="64"/></Event>
    <Event><Absolute>4320</Absolute><NoteOn Channel="1" Note="69" Velocity="90"/></Event>
    <Event><Absolute>4800</Absolute><NoteOff Channel="1" Note="69" Velocity="64"/></Event>
    <Event><Absolute>4800</Absolute><Lyric>so </Lyric></Event>
    <Event><Absolute>4800</Absolute><NoteOn Channel="1" Note="67" Velocity="90"/></Event>
    <Event><Absolute>5760</Absolute><NoteOff Channel="1" Note="67" Velocity="64"/></Event>
    <Event><Absolute>5760</Absolute><Lyric>soft</Lyric></Event>
    <Event><Absolute>5760</Absolute><NoteOn Channel="1" Note="69" Velocity="90"/></Event>
    <Event><Absolute>7200</Absolute><NoteOff Channel="1" Note="69" Velocity="64"/></Event>
    <Event><Absolute>7200</Absolute><Lyric>ly </Lyric></Event>
    <Event><Absolute>7200</Absolute><NoteOn Channel="1" Note="67" Velocity="90"/></Event>
    <Event><Absolute>7680</Absolute><NoteOff Channel="1" Note="67" Velocity="64"/></Event>
    <Event><Absolute>7680</Absolute><Lyric>a</Lyric></Event>
    <Event><Absolute>7680</Absolute><NoteOn Channel="1" Note="65" Velocity="90"/></Event>
    <Event><Absolute>8640</Absolute><NoteOff Channel="1" Note="65" Velocity="64"/></Event>
    <Event><Absolute>8640</Absolute><Lyric>wak</Lyric></Event>
    <Event><Absolute>8640</Absolute><NoteOn Channel="1" Note="67" Velocity="90"/></Event>
    <Event><Absolute>9600</Absolute><NoteOff Channel="1" Note="67" Velocity="64"/></Event>
    <Event><Absolute>9600</Absolute><NoteOn Channel="1" Note="69" Velocity="90"/></Event>
    <Event><Absolute>10560</Absolute><NoteOff Channel="1" Note="69" Velocity="64"/></Event>
    <Event><Absolute>10560</Absolute><NoteOn Channel="1" Note="67" Velocity="90"/></Event>
    <Event><Absolute>11520</Absolute><NoteOff Channel="1" Note="67" Velocity="64"/></Event>
    <Event><Absolute>11520</Absolute><Lyric>ing. </Lyric></Event>
    <Event><Absolute>11520</Absolute><NoteOn Channel="1" Note="65" Velocity="90"/></Event>
    <Event><Absolute>14400</Absolute><NoteOff Channel="1" Note="65" Velocity="64"/></Event>
    <Event><Absolute>14400</Absolute><EndOfTrack/></Event>
  </Track>
</MIDIFile>
