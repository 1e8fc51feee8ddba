<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE MIDIFile PUBLIC "-//Recordare//DTD MusicXML 4.0 MIDI//EN" "http://www.musicxml.org/dtds/midixml.dtd">
<MIDIFile>
  <Format>0</Format>
  <TrackCount>1</TrackCount>
  <TicksPerBeat>96</TicksPerBeat>
  <TimestampType>Absolute</TimestampType>
  <Track Number="0">
    <Event><Absolute>1</Absolute><OtherMetaEvent Number="0">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>2</Absolute><OtherMetaEvent Number="1">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>3</Absolute><OtherMetaEvent Number="2">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>4</Absolute><OtherMetaEvent Number="3">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>5</Absolute><OtherMetaEvent Number="4">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>6</Absolute><OtherMetaEvent Number="5">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>7</Absolute><OtherMetaEvent Number="6">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>8</Absolute><OtherMetaEvent Number="7">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>9</Absolute><OtherMetaEvent Number="8">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>10</Absolute><OtherMetaEvent Number="9">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>11</Absolute><OtherMetaEvent Number="10">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>12</Absolute><OtherMetaEvent Number="11">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>13</Absolute><OtherMetaEvent Number="12">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>14</Absolute><OtherMetaEvent Number="13">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>15</Absolute><OtherMetaEvent Number="14">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>16</Absolute><OtherMetaEvent Number="15">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>17</Absolute><OtherMetaEvent Number="16">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>18</Absolute><OtherMetaEvent Number="17">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>19</Absolute><OtherMetaEvent Number="18">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>20</Absolute><OtherMetaEvent Number="19">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>21</Absolute><OtherMetaEvent Number="20">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>22</Absolute><OtherMetaEvent Number="21">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>23</Absolute><OtherMetaEvent Number="22">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>24</Absolute><OtherMetaEvent Number="23">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>25</Absolute><OtherMetaEvent Number="24">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>26</Absolute><OtherMetaEvent Number="25">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>27</Absolute><OtherMetaEvent Number="26">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>28</Absolute><OtherMetaEvent Number="27">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>29</Absolute><OtherMetaEvent Number="28">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>30</Absolute><OtherMetaEvent Number="29">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>31</Absolute><OtherMetaEvent Number="30">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>32</Absolute><OtherMetaEvent Number="31">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>33</Absolute><OtherMetaEvent Number="32">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>34</Absolute><OtherMetaEvent Number="33">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>35</Absolute><OtherMetaEvent Number="34">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>36</Absolute><OtherMetaEvent Number="35">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>37</Absolute><OtherMetaEvent Number="36">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>38</Absolute><OtherMetaEvent Number="37">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>39</Absolute><OtherMetaEvent Number="38">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>40</Absolute><OtherMetaEvent Number="39">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>41</Absolute><OtherMetaEvent Number="40">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>42</Absolute><OtherMetaEvent Number="41">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>43</Absolute><OtherMetaEvent Number="42">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>44</Absolute><OtherMetaEvent Number="43">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>45</Absolute><OtherMetaEvent Number="44">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>46</Absolute><OtherMetaEvent Number="45">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>47</Absolute><OtherMetaEvent Number="46">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>48</Absolute><OtherMetaEvent Number="48">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>49</Absolute><OtherMetaEvent Number="49">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>50</Absolute><OtherMetaEvent Number="50">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>51</Absolute><OtherMetaEvent Number="51">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>52</Absolute><OtherMetaEvent Number="52">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>53</Absolute><OtherMetaEvent Number="53">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>54</Absolute><OtherMetaEvent Number="54">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>55</Absolute><OtherMetaEvent Number="55">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>56</Absolute><OtherMetaEvent Number="56">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>57</Absolute><OtherMetaEvent Number="57">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>58</Absolute><OtherMetaEvent Number="58">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>59</Absolute><OtherMetaEvent Number="59">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>60</Absolute><OtherMetaEvent Number="60">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>61</Absolute><OtherMetaEvent Number="61">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>62</Absolute><OtherMetaEvent Number="62">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>63</Absolute><OtherMetaEvent Number="63">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>64</Absolute><OtherMetaEvent Number="64">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>65</Absolute><OtherMetaEvent Number="65">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>66</Absolute><OtherMetaEvent Number="66">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>67</Absolute><OtherMetaEvent Number="67">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>68</Absolute><OtherMetaEvent Number="68">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>69</Absolute><OtherMetaEvent Number="69">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>70</Absolute><OtherMetaEvent Number="70">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>71</Absolute><OtherMetaEvent Number="71">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>72</Absolute><OtherMetaEvent Number="72">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>73</Absolute><OtherMetaEvent Number="73">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>74</Absolute><OtherMetaEvent Number="74">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>75</Absolute><OtherMetaEvent Number="75">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>76</Absolute><OtherMetaEvent Number="76">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>77</Absolute><OtherMetaEvent Number="77">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>78</Absolute><OtherMetaEvent Number="78">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>79</Absolute><OtherMetaEvent Number="79">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>80</Absolute><OtherMetaEvent Number="80">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>81</Absolute><OtherMetaEvent Number="81">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>82</Absolute><OtherMetaEvent Number="82">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>83</Absolute><OtherMetaEvent Number="83">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>84</Absolute><OtherMetaEvent Number="84">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>85</Absolute><OtherMetaEvent Number="85">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>86</Absolute><OtherMetaEvent Number="86">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>87</Absolute><OtherMetaEvent Number="87">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>88</Absolute><OtherMetaEvent Number="88">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>89</Absolute><OtherMetaEvent Number="89">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>90</Absolute><OtherMetaEvent Number="90">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>91</Absolute><OtherMetaEvent Number="91">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>92</Absolute><OtherMetaEvent Number="92">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>93</Absolute><OtherMetaEvent Number="93">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>94</Absolute><OtherMetaEvent Number="94">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>95</Absolute><OtherMetaEvent Number="95">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>96</Absolute><OtherMetaEvent Number="96">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>97</Absolute><OtherMetaEvent Number="97">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>98</Absolute><OtherMetaEvent Number="98">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>99</Absolute><OtherMetaEvent Number="99">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>100</Absolute><OtherMetaEvent Number="100">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>101</Absolute><OtherMetaEvent Number="101">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>102</Absolute><OtherMetaEvent Number="102">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>103</Absolute><OtherMetaEvent Number="103">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>104</Absolute><OtherMetaEvent Number="104">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>105</Absolute><OtherMetaEvent Number="105">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>106</Absolute><OtherMetaEvent Number="106">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>107</Absolute><OtherMetaEvent Number="107">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>108</Absolute><OtherMetaEvent Number="108">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>109</Absolute><OtherMetaEvent Number="109">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>110</Absolute><OtherMetaEvent Number="110">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>111</Absolute><OtherMetaEvent Number="111">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>112</Absolute><OtherMetaEvent Number="112">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>113</Absolute><OtherMetaEvent Number="113">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>114</Absolute><OtherMetaEvent Number="114">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>115</Absolute><OtherMetaEvent Number="115">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>116</Absolute><OtherMetaEvent Number="116">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>117</Absolute><OtherMetaEvent Number="117">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>118</Absolute><OtherMetaEvent Number="118">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>119</Absolute><OtherMetaEvent Number="119">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>120</Absolute><OtherMetaEvent Number="120">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>121</Absolute><OtherMetaEvent Number="121">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>122</Absolute><OtherMetaEvent Number="122">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>123</Absolute><OtherMetaEvent Number="123">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>124</Absolute><OtherMetaEvent Number="124">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>125</Absolute><OtherMetaEvent Number="125">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>126</Absolute><OtherMetaEvent Number="126">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>127</Absolute><SequencerSpecific>00 01 02 03 04 05 06</SequencerSpecific></Event>
    <Event><Absolute>128</Absolute><OtherMetaEvent Number="150">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>129</Absolute><OtherMetaEvent Number="200">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>130</Absolute><OtherMetaEvent Number="250">00 01 02 03 04 05 06</OtherMetaEvent></Event>
    <Event><Absolute>130</Absolute><ControlChange Channel="4" Control="120" Value="0"/></Event>
    <Event><Absolute>130</Absolute><ControlChange Channel="4" Control="121" Value="0"/></Event>
    <Event><Absolute>130</Absolute><ControlChange Channel="4" Control="122" Value="0"/></Event>
    <Event><Absolute>130</Absolute><ControlChange Channel="4" Control="123" Value="0"/></Event>
    <Event><Absolute>130</Absolute><ControlChange Channel="4" Control="124" Value="0"/></Event>
    <Event><Absolute>130</Absolute><ControlChange Channel="4" Control="125" Value="0"/></Event>
    <Event><Absolute>130</Absolute><ControlChange Channel="4" Control="126" Value="0"/></Event>
    <Event><Absolute>130</Absolute><ControlChange Channel="4" Control="127" Value="0"/></Event>
    <Event><Absolute>130</Absolute><EndOfTrack/></Event>
  </Track>
</MIDIFile>
