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
    <Event><Delta>26880</Delta><EndOfTrack/></Event>
  </Track>
  <Track Number="1">
    <Event><Delta>0</Delta><TrackName>P1</TrackName></Event>
    <Event><Delta>0</Delta><ControlChange Channel="1" Control="101" Value="0"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="1" Control="100" Value="0"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="1" Control="6" Value="10"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="1" Control="38" Value="0"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="1" Control="101" Value="127"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="1" Control="100" Value="127"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="2" Control="101" Value="0"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="2" Control="100" Value="0"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="2" Control="6" Value="10"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="2" Control="38" Value="0"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="2" Control="101" Value="127"/></Event>
    <Event><Delta>0</Delta><ControlChange Channel="2" Control="100" Value="127"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="60" Velocity="90"/></Event>
    <Event><Delta>1920</Delta><NoteOff Channel="1" Note="60" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="61" Velocity="90"/></Event>
    <Event><Delta>96</Delta><NoteOff Channel="1" Note="61" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="62" Velocity="90"/></Event>
    <Event><Delta>96</Delta><NoteOff Channel="1" Note="62" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="63" Velocity="90"/></Event>
    <Event><Delta>96</Delta><NoteOff Channel="1" Note="63" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="64" Velocity="90"/></Event>
    <Event><Delta>96</Delta><NoteOff Channel="1" Note="64" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="65" Velocity="90"/></Event>
    <Event><Delta>96</Delta><NoteOff Channel="1" Note="65" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="66" Velocity="90"/></Event>
    <Event><Delta>96</Delta><NoteOff Channel="1" Note="66" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="67" Velocity="90"/></Event>
    <Event><Delta>96</Delta><NoteOff Channel="1" Note="67" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="68" Velocity="90"/></Event>
    <Event><Delta>96</Delta><NoteOff Channel="1" Note="68" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="69" Velocity="90"/></Event>
    <Event><Delta>96</Delta><NoteOff Channel="1" Note="69" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="70" Velocity="90"/></Event>
    <Event><Delta>96</Delta><NoteOff Channel="1" Note="70" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="71" Velocity="90"/></Event>
    <Event><Delta>96</Delta><NoteOff Channel="1" Note="71" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="72" Velocity="90"/></Event>
    <Event><Delta>96</Delta><NoteOff Channel="1" Note="72" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="73" Velocity="90"/></Event>
    <Event><Delta>96</Delta><NoteOff Channel="1" Note="73" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="74" Velocity="90"/></Event>
    <Event><Delta>96</Delta><NoteOff Channel="1" Note="74" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="75" Velocity="90"/></Event>
    <Event><Delta>96</Delta><NoteOff Channel="1" Note="75" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="76" Velocity="90"/></Event>
    <Event><Delta>96</Delta><NoteOff Channel="1" Note="76" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="77" Velocity="90"/></Event>
    <Event><Delta>96</Delta><NoteOff Channel="1" Note="77" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="78" Velocity="90"/></Event>
    <Event><Delta>96</Delta><NoteOff Channel="1" Note="78" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="79" Velocity="90"/></Event>
    <Event><Delta>96</Delta><NoteOff Channel="1" Note="79" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="80" Velocity="90"/></Event>
    <Event><Delta>96</Delta><NoteOff Channel="1" Note="80" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="81" Velocity="90"/></Event>
    <Event><Delta>1920</Delta><NoteOff Channel="1" Note="81" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="77" Velocity="90"/></Event>
    <Event><Delta>480</Delta><PitchBendChange Channel="1" Value="6144"/></Event>
    <Event><Delta>320</Delta><PitchBendChange Channel="1" Value="4096"/></Event>
    <Event><Delta>320</Delta><PitchBendChange Channel="1" Value="2048"/></Event>
    <Event><Delta>320</Delta><PitchBendChange Channel="1" Value="0"/></Event>
    <Event><Delta>480</Delta><NoteOff Channel="1" Note="77" Velocity="64"/></Event>
    <Event><Delta>0</Delta><PitchBendChange Channel="1" Value="8192"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="67" Velocity="90"/></Event>
    <Event><Delta>1920</Delta><NoteOff Channel="1" Note="67" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="64" Velocity="90"/></Event>
    <Event><Delta>480</Delta><PitchBendChange Channel="1" Value="10240"/></Event>
    <Event><Delta>320</Delta><PitchBendChange Channel="1" Value="12288"/></Event>
    <Event><Delta>320</Delta><PitchBendChange Channel="1" Value="14336"/></Event>
    <Event><Delta>320</Delta><PitchBendChange Channel="1" Value="16383"/></Event>
    <Event><Delta>480</Delta><NoteOff Channel="1" Note="64" Velocity="64"/></Event>
    <Event><Delta>0</Delta><PitchBendChange Channel="1" Value="8192"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="74" Velocity="90"/></Event>
    <Event><Delta>1920</Delta><NoteOff Channel="1" Note="74" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="79" Velocity="90"/></Event>
    <Event><Delta>960</Delta><NoteOff Channel="1" Note="79" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="78" Velocity="90"/></Event>
    <Event><Delta>137</Delta><NoteOff Channel="1" Note="78" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="77" Velocity="90"/></Event>
    <Event><Delta>137</Delta><NoteOff Channel="1" Note="77" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="76" Velocity="90"/></Event>
    <Event><Delta>137</Delta><NoteOff Channel="1" Note="76" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="75" Velocity="90"/></Event>
    <Event><Delta>138</Delta><NoteOff Channel="1" Note="75" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="74" Velocity="90"/></Event>
    <Event><Delta>137</Delta><NoteOff Channel="1" Note="74" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="73" Velocity="90"/></Event>
    <Event><Delta>137</Delta><NoteOff Channel="1" Note="73" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="72" Velocity="90"/></Event>
    <Event><Delta>137</Delta><NoteOff Channel="1" Note="72" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="71" Velocity="90"/></Event>
    <Event><Delta>1920</Delta><NoteOff Channel="1" Note="71" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="64" Velocity="90"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="2" Note="67" Velocity="90"/></Event>
    <Event><Delta>480</Delta><PitchBendChange Channel="1" Value="9830"/></Event>
    <Event><Delta>0</Delta><PitchBendChange Channel="2" Value="10035"/></Event>
    <Event><Delta>320</Delta><PitchBendChange Channel="1" Value="11469"/></Event>
    <Event><Delta>0</Delta><PitchBendChange Channel="2" Value="11878"/></Event>
    <Event><Delta>320</Delta><PitchBendChange Channel="1" Value="13107"/></Event>
    <Event><Delta>0</Delta><PitchBendChange Channel="2" Value="13722"/></Event>
    <Event><Delta>320</Delta><PitchBendChange Channel="1" Value="14746"/></Event>
    <Event><Delta>0</Delta><PitchBendChange Channel="2" Value="15565"/></Event>
    <Event><Delta>480</Delta><NoteOff Channel="1" Note="64" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOff Channel="2" Note="67" Velocity="64"/></Event>
    <Event><Delta>0</Delta><PitchBendChange Channel="1" Value="8192"/></Event>
    <Event><Delta>0</Delta><PitchBendChange Channel="2" Value="8192"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="72" Velocity="90"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="76" Velocity="90"/></Event>
    <Event><Delta>1920</Delta><NoteOff Channel="1" Note="72" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOff Channel="1" Note="76" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="65" Velocity="90"/></Event>
    <Event><Delta>960</Delta><NoteOff Channel="1" Note="65" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="66" Velocity="90"/></Event>
    <Event><Delta>74</Delta><NoteOff Channel="1" Note="66" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="67" Velocity="90"/></Event>
    <Event><Delta>74</Delta><NoteOff Channel="1" Note="67" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="68" Velocity="90"/></Event>
    <Event><Delta>74</Delta><NoteOff Channel="1" Note="68" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="69" Velocity="90"/></Event>
    <Event><Delta>73</Delta><NoteOff Channel="1" Note="69" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="70" Velocity="90"/></Event>
    <Event><Delta>74</Delta><NoteOff Channel="1" Note="70" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="71" Velocity="90"/></Event>
    <Event><Delta>74</Delta><NoteOff Channel="1" Note="71" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="72" Velocity="90"/></Event>
    <Event><Delta>74</Delta><NoteOff Channel="1" Note="72" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="73" Velocity="90"/></Event>
    <Event><Delta>74</Delta><NoteOff Channel="1" Note="73" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="74" Velocity="90"/></Event>
    <Event><Delta>74</Delta><NoteOff Channel="1" Note="74" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="75" Velocity="90"/></Event>
    <Event><Delta>73</Delta><NoteOff Channel="1" Note="75" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="76" Velocity="90"/></Event>
    <Event><Delta>74</Delta><NoteOff Channel="1" Note="76" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="77" Velocity="90"/></Event>
    <Event><Delta>74</Delta><NoteOff Channel="1" Note="77" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="78" Velocity="90"/></Event>
    <Event><Delta>74</Delta><NoteOff Channel="1" Note="78" Velocity="64"/></Event>
    <Event><Delta>0</Delta><NoteOn Channel="1" Note="79" Velocity="90"/></Event>
    <Event><Delta>3840</Delta><NoteOff Channel="1" Note="79" Velocity="64"/></Event>
    <Event><Delta>0</Delta><EndOfTrack/></Event>
  </Track>
</MIDIFile>
