// The words that exports name their columns with. Within each list, an earlier word wins.

/** Without accents and in Unicode's decomposed form, as `plainName` leaves a column's name. */
export const words = (list: string): string[] =>
  list
    .normalize('NFKD')
    .replace(/\u3099|\u309a|[\u0300-\u036f]/g, '')
    .trim()
    .split(/\s+/);

const USER_NOUNS = words(`user reviewer customer client member visitor rater person listener reader
  viewer player buyer shopper subscriber student learner critic account profile cust usr steam
  session author benutzer nutzer kunde utilisateur usuario cliente utente household kunden gebruiker
  klant użytkownik użytkownika klient klienta kullanıcı müşteri pengguna pelanggan пользователь
  пользователя клиент клиента покупатель покупателя 用户 用戶 客户 客戶 顾客 会员 买家 ユーザー ユーザ
  顧客 会員 사용자 고객 회원 유저`);
export const GENERIC_ITEM_NOUNS =
  words(`item product content object article artikel produit producto
  prod produkt produktu produto prodotto artículo articolo artigo ürün produk товар товара продукт
  продукта 商品 物品 产品 產品 製品 アイテム 상품 제품 아이템`);
export const ITEM_NOUNS = [
  ...GENERIC_ITEM_NOUNS,
  ...words(`movie film book business anime game app track song album artist joke recipe restaurant
    place venue hotel listing video show series podcast course beer wine news post stock work
    película filme libro livre livro buch фильм фильма книга книги 电影 電影 图书 映画 영화`),
];
export const ID_ENDINGS = words(`id ids uuid guid key code no nr num number idx index hash sha1 mbid
  nummer kodu 编号 編號 编码 番号 コード 번호 코드`);
const ID_BEGINNINGS = words(
  'id idde iddu iddo iddel cod code código códigode códigodo codice numéro ид код номер',
);
const NAME_ENDINGS = words('title name 名称 名 명');

const withEndings = (nouns: string[], endings: string[]): string[] =>
  nouns.flatMap((noun) => endings.map((ending) => noun + ending));
const idNames = (nouns: string[]): string[] =>
  nouns.flatMap((noun) => [
    ...withEndings([noun], ID_ENDINGS),
    ...withEndings(ID_BEGINNINGS, [noun]),
  ]);

const TITLES = ['title', ...withEndings(ITEM_NOUNS, NAME_ENDINGS), 'primarytitle', 'name'];
/** These mean a count wherever they stand in a name, as in "Quantity ordered". */
export const QUANTITIES = words(`quantity qty menge quantité cantidad quantidade quantità aantal
  ilość miktar adet количество 数量 數量 購入数 购买数量 個数 수량`);
export const COUNTS = [
  ...words(`plays playcount count counts listens listencount scrobbles clicks clickcount views
    viewcount visits purchases quantity qty frequency freq playtime playtimeforever hours
    hoursplayed watchtime interactions units unitssold timesplayed minutesplayed secondsplayed
    msplayed hourswatched minuteswatched anzahl stück stunden heures horas unidades 次数 播放次数
    回数 再生回数 횟수`),
  ...QUANTITIES,
];
/** What tells one anonymous visitor from another. */
const VISITORS = words('userpseudoid pseudoid anonymousid fullvisitorid cookieid');

export const NAMES = {
  user: [
    ...idNames(USER_NOUNS),
    'uid',
    ...USER_NOUNS,
    ...withEndings(USER_NOUNS, ['name', '名']),
    'u',
    ...withEndings(USER_NOUNS, ['uniqueid', 'email']),
    ...VISITORS,
    ...words('email emailaddress'),
  ],
  item: [
    ...idNames(ITEM_NOUNS),
    ...words(`parentasin asin isbn isbn13 sku iid mid imdbid tconst gmapid itemsku productsku
      variantsku skuid артикул`),
    ...ITEM_NOUNS,
    ...TITLES.slice(0, -1),
    'i',
  ],
  rating: [
    ...words('rating ratings userrating myrating overall overallrating starrating stars star'),
    ...withEndings([...ITEM_NOUNS, 'review'], ['rating']),
    ...words(`score myscore userscore reviewscore rate grade bewertung valoracion calificacion
      yourrating sterne puntuación estrellas étoiles avaliação valutazione beoordeling ocena puan
      оценка рейтинг 评分 評分 打分 評価 평점 별점`),
    ...COUNTS,
  ],
  /** Names that mean a rating only over a column of values. */
  value: words(`weight value preference vote note nota label liked like strength confidence r voto
    likes isliked recommended isrecommended recommend votedup thumbs thumb thumbsup`),
  time: words(`timestamp unixreviewtime unixtime time datetime ts date ratedat createdat created
    eventtime reviewtime reviewdate ratingdate invoicedate orderdate purchasedate transactiondate
    tdat dateadded updatedat datum fecha zeit eventtimestamp eventdate zeitstempel bestelldatum
    horodatage tarih tanggal дата время 时间戳 时间 時間 日期 日時 日付 購入日 注文日 タイムスタンプ
    시간 날짜 일시`),
  title: [
    ...TITLES,
    ...words(
      'originaltitle titel titre titulo nom nombre bezeichnung название 标题 名称 タイトル 제목',
    ),
  ],
  category: words(`genres genre categories category class tags maincategory style cuisine
    categoryname productcategory producttype producttypename kategorie catégorie categoría género
    категория жанр 类别 分类 カテゴリ ジャンル 카테고리 장르`),
};

/** Too like ordinary cells to show that a row is a header. */
export const MINOR_NAMES = {
  /** What can stand for the user where most are anonymous. */
  visit: [
    ...VISITORS,
    ...idNames(words('session visit device sitzung sesión 会话 セッション 세션')),
    ...words('session usersession'),
    ...idNames(words('order basket cart invoice receipt bestell commande pedido 订单 注文 주문')),
  ],
  event: [
    ...withEndings(
      words('event action behavior behaviour interaction feedback activity'),
      words('type name kind'),
    ),
    ...words(`behavior behaviour ereignistyp ereignis aktion tipoevento tipodeevento acción ação
      typedévénement типсобытия действие 行为类型 行為類型 行为 事件类型 イベントタイプ イベント種別 行動
      アクション 이벤트유형 행동`),
  ],
  /** A count where its numbers are small and whole, and else money. */
  amount: words('amount'),
};
