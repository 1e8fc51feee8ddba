<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE MIDIFile PUBLIC "-//Recordare//DTD MusicXML 4.0 MIDI//EN" "http://www.musicxml.org/dtds/midixml.dtd">
<MIDIFile>
  <Format>1</Format>
  <TrackCount>2</TrackCount>
  <TicksPerBeat>960</TicksPerBeat>
  <TimestampType>Delta</TimestampType>
  <Track Number="0">
    <Event><Delta>0</Delta><TimeSignature Numerator="4" LogDenominator="2" MIDIClocksPerMetronomeClick="24" ThirtySecondsPer24Clocks="8"/></Event>
    <Event><Delta>0</Delta><KeySignature Fifths="0" Mode="0"/></Event>
    <Event><Delta>0</Delta><SetTempo Value="500000"/></Event>
    <Event><Delta>30720</Delta><EndOfTrack/></Event>
  </Track>
  <Track Number="1">
    <Event><Delta>0</Delta><TrackName>P1</TrackName></Event>
    <Event><Delta>0</Delta><ControlChange Channel="1" Control="64" Value="127"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="48" Velocity="90"/></Event>
    <Event><Delta>960</Delta><NoteOff Channel="1" Note="48" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="55" Velocity="90"/></Event>
    <Event><Delta>960</Delta><NoteOff Channel="1" Note="55" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="52" Velocity="90"/></Event>
    <Event><Delta>960</Delta><NoteOff Channel="1" Note="52" Velocity="64"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="1" Control="64" Value="0"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="55" Velocity="90"/></Event>
    <Event><Delta>960</Delta><NoteOff Channel="1" Note="55" Velocity="64"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="1" Control="64" Value="127"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="41" Velocity="90"/></Event>
    <Event><Delta>960</Delta><NoteOff Channel="1" Note="41" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="48" Velocity="90"/></Event>
    <Event><Delta>960</Delta><NoteOff Channel="1" Note="48" Velocity="64"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="1" Control="64" Value="0"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="1" Control="64" Value="127"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="43" Velocity="90"/></Event>
    <Event><Delta>960</Delta><NoteOff Channel="1" Note="43" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="50" Velocity="90"/></Event>
    <Event><Delta>960</Delta><NoteOff Channel="1" Note="50" Velocity="64"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="1" Control="64" Value="0"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="36" Velocity="90"/></Event>
    <Event><Delta>1920</Delta><NoteOff Channel="1" Note="36" Velocity="64"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="1" Control="64" Value="127"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="48" Velocity="90"/></Event>
    <Event><Delta>1920</Delta><NoteOff Channel="1" Note="48" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="52" Velocity="90"/></Event>
    <Event><Delta>1920</Delta><NoteOff Channel="1" Note="52" Velocity="64"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="1" Control="64" Value="0"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="55" Velocity="90"/></Event>
    <Event><Delta>1920</Delta><NoteOff Channel="1" Note="55" Velocity="64"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="1" Control="66" Value="127"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="48" Velocity="90"/></Event>
    <Event><Delta>1920</Delta><NoteOff Channel="1" Note="48" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="43" Velocity="90"/></Event>
    <Event><Delta>1920</Delta><NoteOff Channel="1" Note="43" Velocity="64"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="1" Control="64" Value="127"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="1" Control="66" Value="0"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="48" Velocity="90"/></Event>
    <Event><Delta>1920</Delta><NoteOff Channel="1" Note="48" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="52" Velocity="90"/></Event>
    <Event><Delta>1920</Delta><NoteOff Channel="1" Note="52" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="55" Velocity="90"/></Event>
    <Event><Delta>1920</Delta><NoteOff Channel="1" Note="55" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="52" Velocity="90"/></Event>
    <Event><Delta>1920</Delta><NoteOff Channel="1" Note="52" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="48" Velocity="90"/></Event>
    <Event><Delta>3840</Delta><NoteOff Channel="1" Note="48" Velocity="64"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="1" Control="64" Value="0"/></Event>
    <Event><Delta>0</Delta><EndOfTrack/></Event>
  </Track>
</MIDIFile>
