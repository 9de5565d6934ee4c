#include "report/accents.hpp"

#include <algorithm>
#include <array>
#include <string_view>

namespace rotcert::core {
namespace {

// Each of `composed` is the letter at the same place in `bases` with the mark. From Unicode's canonical
// decompositions.
struct Composition {
  char32_t mark;
  std::u32string_view composed;
  std::u32string_view bases;
};

constexpr auto compositions = std::to_array<Composition>({
    {0x300, U"ÀÈÌÒÙàèìòùǛǜǸǹḔḕṐṑẀẁẦầẰằỀềỒồỲỳἂἃἊἋἒἓἚἛἢἣ", U"AEIOUaeiouÜüNnĒēŌōWwÂâĂăÊêÔôYyἀἁἈἉἐἑἘἙἠἡ"},
    {0x300, U"ἪἫἲἳἺἻὂὃὊὋὒὓὛὢὣὪὫὰὲὴὶὸὺὼᾺῈῊῒῚῢῪῸῺ", U"ἨἩἰἱἸἹὀὁὈὉὐὑὙὠὡὨὩαεηιουωΑΕΗϊΙϋΥΟΩ"},
    {0x301, U"ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹźǗǘǴǵǺǻǼǽǾǿΆΈΉΊΌΎ", U"AEIOUYaeiouyCcLlNnRrSsZzÜüGgÅåÆæØøΑΕΗΙΟΥ"},
    {0x301, U"ΏΐάέήίΰόύώḈḉḖḗḮḯḰḱḾḿṌṍṒṓṔṕṸṹẂẃẤấẮắẾếỐốἄἅ", U"ΩϊαεηιϋουωÇçĒēÏïKkMmÕõŌōPpŨũWwÂâĂăÊêÔôἀἁ"},
    {0x301, U"ἌἍἔἕἜἝἤἥἬἭἴἵἼἽὄὅὌὍὔὕὝὤὥὬὭ", U"ἈἉἐἑἘἙἠἡἨἩἰἱἸἹὀὁὈὉὐὑὙὠὡὨὩ"},
    {0x302, U"ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷẐẑẬậỆệỘộ", U"AEIOUaeiouCcGgHhJjSsWwYyZzẠạẸẹỌọ"},
    {0x303, U"ÃÑÕãñõĨĩŨũṼṽẪẫẴẵẼẽỄễỖỗỸỹ", U"ANOanoIiUuVvÂâĂăEeÊêÔôYy"},
    {0x304, U"ĀāĒēĪīŌōŪūǕǖǞǟǠǡǢǣǬǭȪȫȬȭȰȱȲȳḠḡḸḹṜṝᾱᾹῑῙῡῩ", U"AaEeIiOoUuÜüÄäȦȧÆæǪǫÖöÕõȮȯYyGgḶḷṚṛαΑιΙυΥ"},
    {0x306, U"ĂăĔĕĞğĬĭŎŏŬŭḜḝẶặᾰᾸῐῘῠῨ", U"AaEeGgIiOoUuȨȩẠạαΑιΙυΥ"},
    {0x307, U"ĊċĖėĠġİŻżȦȧȮȯḂḃḊḋḞḟḢḣṀṁṄṅṖṗṘṙṠṡṤṥṦṧṨṩṪṫẆ", U"CcEeGgIZzAaOoBbDdFfHhMmNnPpRrSsŚśŠšṢṣTtW"},
    {0x307, U"ẇẊẋẎẏ", U"wXxYy"},
    {0x308, U"ÄËÏÖÜäëïöüÿŸΪΫϊϋḦḧṎṏṺṻẄẅẌẍẗ", U"AEIOUaeiouyYΙΥιυHhÕõŪūWwXxt"},
    {0x30A, U"ÅåŮůẘẙ", U"AaUuwy"},
    {0x30B, U"ŐőŰű", U"OoUu"},
    {0x30C, U"ČčĎďĚěĽľŇňŘřŠšŤťŽžǍǎǏǐǑǒǓǔǙǚǦǧǨǩǰȞȟ", U"CcDdEeLlNnRrSsTtZzAaIiOoUuÜüGgKkjHh"},
    {0x313, U"ἀἈἐἘἠἨἰἸὀὈὐὠὨῤ", U"αΑεΕηΗιΙοΟυωΩρ"},
    {0x314, U"ἁἉἑἙἡἩἱἹὁὉὑὙὡὩῥῬ", U"αΑεΕηΗιΙοΟυΥωΩρΡ"},
    {0x323, U"ḄḅḌḍḤḥḲḳḶḷṂṃṆṇṚṛṢṣṬṭṾṿẈẉẒẓẠạẸẹỊịỌọỤụỴỵ", U"BbDdHhKkLlMmNnRrSsTtVvWwZzAaEeIiOoUuYy"},
    {0x326, U"ȘșȚț", U"SsTt"},
    {0x327, U"ÇçĢģĶķĻļŅņŖŗŞşŢţȨȩḐḑḨḩ", U"CcGgKkLlNnRrSsTtEeDdHh"},
    {0x328, U"ĄąĘęĮįŲųǪǫ", U"AaEeIiUuOo"},
    {0x331, U"ḆḇḎḏḴḵḺḻṈṉṞṟṮṯẔẕẖ", U"BbDdKkLlNnRrTtZzh"},
    {0x342, U"ἆἇἎἏἦἧἮἯἶἷἾἿὖὗὟὦὧὮὯᾶῆῖῗῦῧῶ", U"ἀἁἈἉἠἡἨἩἰἱἸἹὐὑὙὠὡὨὩαηιϊυϋω"},
    {0x345, U"ᾀᾁᾂᾃᾄᾅᾆᾇᾈᾉᾊᾋᾌᾍᾎᾏᾐᾑᾒᾓᾔᾕᾖᾗᾘᾙᾚᾛᾜᾝᾞᾟᾠᾡᾢᾣᾤᾥᾦᾧ", U"ἀἁἂἃἄἅἆἇἈἉἊἋἌἍἎἏἠἡἢἣἤἥἦἧἨἩἪἫἬἭἮἯὠὡὢὣὤὥὦὧ"},
    {0x345, U"ᾨᾩᾪᾫᾬᾭᾮᾯᾲᾳᾴᾷᾼῂῃῄῇῌῲῳῴῷῼ", U"ὨὩὪὫὬὭὮὯὰαάᾶΑὴηήῆΗὼωώῶΩ"},
});

static_assert(std::ranges::all_of(compositions, [](const Composition& row) {
  return row.composed.size() == row.bases.size();
}));

}  // namespace

std::u32string decomposed(char32_t character) {
  for (const auto& [mark, composed, bases] : compositions) {
    if (const std::size_t at = composed.find(character); at != std::u32string_view::npos)
      return decomposed(bases[at]) + mark;
  }
  return {character};
}

}  // namespace rotcert::core
