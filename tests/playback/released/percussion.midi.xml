<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE MIDIFile PUBLIC "-//Recordare//DTD MusicXML 4.0 MIDI//EN" "http://www.musicxml.org/dtds/midixml.dtd">
<MIDIFile>
  <Format>1</Format>
  <TrackCount>3</TrackCount>
  <TicksPerBeat>960</TicksPerBeat>
  <TimestampType>Absolute</TimestampType>
  <Track Number="0">
    <Event><Absolute>0</Absolute><TimeSignature Numerator="4" LogDenominator="2" MIDIClocksPerMetronomeClick="24" ThirtySecondsPer24Clocks="8"/></Event>
    <Event><Absolute>0</Absolute><KeySignature Fifths="0" Mode="0"/></Event>
    <Event><Absolute>0</Absolute><SetTempo Value="500000"/></Event>
    <Event><Absolute>7680</Absolute><EndOfTrack/></Event>
  </Track>
  <Track Number="1">
    <Event><Absolute>0</Absolute><TrackName>Drums</TrackName></Event>
    <Event><Absolute>0</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>480</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>480</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>960</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>960</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>1440</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>1440</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>1920</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>1920</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>2400</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>2400</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>2880</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>2880</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>3360</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>3360</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>3840</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>3840</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>3960</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>3960</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>4080</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>4080</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>4200</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>4200</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>4320</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>4320</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>4440</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>4440</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>4560</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>4560</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>4680</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>4680</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>4800</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>4800</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>4920</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>4920</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>5040</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>5040</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>5160</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>5160</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>5280</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>5280</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>5400</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>5400</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>5520</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>5520</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>5640</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>5640</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>5760</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>5760</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>6240</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>6240</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>6720</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>6720</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>7200</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>7680</Absolute><EndOfTrack/></Event>
  </Track>
  <Track Number="2">
    <Event><Absolute>0</Absolute><TrackName>Triangle</TrackName></Event>
    <Event><Absolute>0</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>960</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>1920</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>2400</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>2400</Absolute><NoteOn Channel="10" Note="38" Velocity="90"/></Event>
    <Event><Absolute>2880</Absolute><NoteOff Channel="10" Note="38" Velocity="64"/></Event>
    <Event><Absolute>7680</Absolute><EndOfTrack/></Event>
  </Track>
</MIDIFile>
