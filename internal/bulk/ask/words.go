package ask

// The words of headers, in the main European languages and a few others.
var (
	// unrelatedWords rule a column out, whatever else its header says.
	unrelatedWords = newWordList(`shipping freight postage delivery versand* livraison envío frete spedizione доставк*
		image* photo* picture* video* seo meta metafield* url id ids review* rating* featured home homepage
		condition margin* marge margen markup profit cents pence reserve points commission deposit pfand
		updated modified created currency measure grundpreis* wrap* warranty weight delay`)

	fillerWords = newWordList(`% product products item items article variant variation is the a in on of at to per
		store shop storefront site website web catalog catalogue de del da do di du des la le el en na no im pro je
		y n yes tienda loja negozio boutique producto produto prodotto produit artikel produkt
		товара товару товар позиции позиції на в за сайте`)

	priceWords = newWordList(`*price* pricing *preis* prix *precio* prezz* preço* *prijs* *pris priser cena ceny cene
		cijena цена цены цене ціна ціни стоимость вартість *hinta hind kaina ár ára fiyat* preț τιμή τιμη tarif* tariff*
		harga giá *价格* *價格* *価格* *售价* *가격* ราคา pvp pvpr pv pu vk rrp srp msrp mrp uvp retail`)
	// vaguePriceWords name the price in some lists, but count only where no other column does.
	vaguePriceWords = newWordList(`rate amount value montant importe importo valor valore betrag brutto gross ttc`)
	sellingWords    = newWordList(`your our selling sell sales retail unit each piece pc current final regular normal
		default customer consumer venta vente vendita venda verkauf* verkoop* unitario unitaire unitário
		público public detal* sprzedaży prodejní розни* роздріб* продаж* satış шт`)
	withTaxWords = newWordList(`inc incl included including inkl with con com mit avec gross brutto ttc vat tax gst
		iva mwst btw tva moms dph ндс пдв с з s`)
	withoutTaxWords = newWordList(`ex exc excl exkl excluded excluding without sin sem senza ohne zzgl net netto* neto
		ht bez без`)
	// tradeWords mark a price for resellers, which is no rival to a column called just "Price".
	tradeWords = newWordList(`wholesale* trade dealer distributor reseller bulk tier mayor* atacado ingrosso grossiste
		händler* hurt* опт*`)
	formerWords = newWordList(`old was before previous original compare* strike* list msrp rrp srp mrp uvp map min max
		minimum maximum suggested recommended anterior lista listino старая`)
	costWords = newWordList(`cost costs costprice costo coste custo coût koszt* kost* purchas* buying supply supplier
		ek einkauf* achat compra acquisto inkoop* inköp* zakup* nákup* alış закуп* себестоим* собіварт*`)

	saleWords = newWordList(`sale saleprice onsale *discount discounted discountprice promo* special specialprice offer
		deal clearance markdown reduc* surcharge *rabat* angebot* aktion* sonderpreis remise* solde* descuento* dto
		oferta* rebaj* sconto scontato offerta desconto* korting* aanbieding* actieprijs sleva akční indirim* tilbud*
		скидк* акци* акці* знижк*`)
	percentWords = newWordList(`% percent* pct prozent* pourcent* porcent* процент*`)
	switchWords  = newWordList(`active enabled flag`)
	startWords   = newWordList(`start* from begin* desde inicio début inizio von ab начал*`)
	endWords     = newWordList(`end ends ende until till to expir* hasta fin fim fine bis оконч*`)

	stockWords = newWordList(`*stock stocks stocklevel qty qte qtd qta quantit* quantidade inventor* hand onhand soh
		avail* *bestand lager* menge verfügbar* existencia* cantidad disponib* giacenz* magazzino scorte estoque stoc
		*voorraad* stan ilość dostępn* sklad* množství készlet varasto* saldo stok* απόθεμα остат* наличи* количеств*
		кол залиш* наявн* кількість склад* *库存* *在庫* *재고*`)
	countWords    = newWordList(`qty quantit* cantidad stock units`)
	onHandWords   = newWordList(`total current actual atual level count units status free real possesso mano main во`)
	trackingWords = newWordList(`track* manag* inventoried control* gestion* gerenc*`)
	notStockWords = newWordList(`min* max* mindest* meldebestand low reorder restock* forecast* previst*
		composite config alert* threshold warning safety notif*
		sold order orders ordered backorder* preorder* pack* box* case* carton* ctn pallet* inner outer caja bulto
		multiple* step increment* incoming inbound reserved committed unsellable value valor location lagerort
		lagerplatz date from code number policy decimal moq per uom мин* упак*`)

	showWords = newWordList(`visib* visív* *publish* public publi* pubblic* active activ* actif aktiv* attiv* ativ*
		actief aktywn* aktif enabled enable status statut stato estado état show shown display displayed online live
		listed sellable saleable mostrar exibir afficher anzeigen *sichtbar* veröffentlicht zichtbaar widoczn* synlig
		yayımlan* görünür* видим* показ* опублик* актив* статус`)
	notShownWords = newWordList(`order orders preorder* backorder* date time tax option options comments gift name`)
	hideWords     = newWordList(`hidden hide invisible inactiv* inaktiv* disabled unpublished unlisted archiv* draft
		private discontinued deleted offline oculto ocultar nascosto masqué caché versteckt ausgeblendet verborgen
		ukryt* скры* прихов*`)

	titleWords = newWordList(`name productname itemname title *bezeichnung benennung nom nombre nome naam navn namn
		nimi nazwa název názov naziv denumire denominazione denominación designação designation megnevezés adı
		название назва наименование найменування particulars goods model`)
	notTitleWords = newWordList(`brand vendor manufacturer category group option attribute file user company page
		variant variation tax type color colour size`)

	// hiddenValues and soldOutValues give a column's topic away, whatever its header.
	hiddenValues  = newWordList(`draft hidden unpublished archived inactive disabled discontinued`)
	soldOutValues = newWordList(`outofstock soldout ausverkauft agotado esaurito esgotado épuisé`)
)
